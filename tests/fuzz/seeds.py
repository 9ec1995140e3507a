"""Writes each fuzz target's first inputs, and a dictionary, from the project's own examples."""

import gzip
import io
import json
import random
import re
import struct
import sys
import wave
from pathlib import Path

import stored_runs
from kit import CONSTANTS as K
from kit import ROOT
from peer import MAGIC, call, packet, write_io
from pictures import make_png


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def scripts():
    """Any bytes are a script for the client, and long ones reach the most."""
    chance = random.Random(1)
    return [chance.randbytes(size) for size in (16, 64, 256, 512) for _ in range(16)]


def packets():
    features = bytes([K["FV_HAS_EU"], 0, K["FV_SCREEN_WIDTH"], 1, 1, K["FV_IMAGE_FORMATS"], 1,
                      K["RTYPE_PNG"], K["FV_CUSTOM"], 2, 7, 7])
    return [
        *(packet("CMD_FEATURES", 0, MAGIC, 1, order=order, tail=features) for order in "<>"),
        *(packet("CMD_EVENT", K[name], 0, K["CALL_RESET"], 1, 2) for name in K if "VEC_" in name),
        *(call(name, 1, 2, 3) for name in K if name.startswith("CALL_")),
        write_io("IO_NETSTATE", K["NS_QUIT"]) + packet("CMD_DATA", K["PROGRAM_MEM"], 0, 1 << 24),
        packet("CMD_SENDBACK", K["MATTR_SENDBACK_ADD"], 0, 1) + packet("CMD_CRYPT", 0, *range(8)),
    ]


def resources():
    sound = io.BytesIO()
    with wave.open(sound, "wb") as writer:
        writer.setparams((1, 2, 8000, 0, "NONE", ""))
        writer.writeframes(bytes(8))
    key = "303c300d06092a864886f70d0101010500032b003028022100" + "c3" * 32 + "0203010001"
    stored = struct.pack(">I4sIIQQII16x", K["RTYPE_RAW"], b"SWRS", 1, 0, 1, 1, 1, 5) + b"seed\0x"
    return [make_png([[0, 0xFF102030]] * 2), gzip.compress(b"text " * 9, mtime=0) * 2,
            sound.getvalue(), bytes.fromhex(key), stored]


def constants():
    forms = ("#define {} {:#x}u /* note */", "enum {{ {} = ({} << 0), other }};",
             "static final int {} = {};", "{} equ ${:x} ; note", '{{"{}": {}}}')
    return files("core/swimmer.const") + [form.format("OP_MIN", 0xF0).encode() for form in forms]


def assembly():
    """The demo's program, with the symbols that its server defines, and the manual's examples."""
    listings = [
        b"".join(b"@equ %s, %d\n" % (name, 4 + i) for i, name in enumerate(undefined(text)))
        + text for text in files("harness/**/*.asm", "examples/**/*.asm")
    ]
    return listings + blocks("assembly")


def undefined(text):
    names = set(re.findall(rb"\b[A-Z][A-Z_]+\b", text))
    return sorted(name for name in names
                  if name.decode() not in K and not re.search(rb"@equ +%s\b" % name, text))


def blocks(page):
    return re.findall(rb"(?ms)^```\w*\n(.*?)^```", b"".join(files(f"docs/{page}.md")))


def tables():
    text = 'user;password\r\n"a;""b""";é\n\nc;d\n'
    return files("examples/**/*.csv") + [text.encode(code) for code in ("utf-8-sig", "utf-16")]


def reports():
    runs = (stored_runs.load(), stored_runs.load(steps=[stored_runs.step("login", 500)]),
            stored_runs.conformance(stored_runs.failure("a/b"), stored_runs.result("a/c")),
            stored_runs.hostile_conformance(), stored_runs.hostile_load())
    return files("tests/fuzz/load_report.json") + [json.dumps(run).encode() for run in runs]


def vectors():
    """Each small vector of the standard set, as a file of its own."""
    each = (json.dumps(vector).encode() for text in files("vectors/**/*.json")
            for vector in json.loads(text)["vectors"])
    return [text for text in each if len(text) < 1000] + blocks("vectors")


def dictionary():
    """The protocol's names, and every short word that the readers' source has in quotes."""
    source = b"".join(files("core/**/*.c", "loadgen/**/*.c", "reports/*.c", "conformance/**/*.c"))
    words = {word.decode() for word in re.findall(rb'"([@\w]{2,24})"', source)}
    numbers = {"-1", "0x80000000", "4294967295", "9223372036854775807", "1e308", "1e-308"}
    return "".join(f'"{word}"\n' for word in sorted(words | numbers | set(K)))


def main(folder):
    seeds = {
        "assembler": assembly(),
        "client": scripts(),
        "constants": constants(),
        "csv": tables(),
        "packets": packets(),
        "reports": reports(),
        "resources": resources(),
        "scenarios": files("examples/scenarios/*.json") + blocks("scenarios"),
        "vectors": vectors(),
    }
    for target, inputs in seeds.items():
        (folder / target).mkdir(parents=True)
        for number, content in enumerate(inputs):
            (folder / target / str(number)).write_bytes(content)
    (folder / "words.dict").write_text(dictionary())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
