"""Builds a client with one fault in it, from a copy of the source and of an existing build."""

import json
import re
import shlex
import shutil
import subprocess
from functools import cache
from pathlib import Path

from faults import Mutant
from source import parse

LIBRARIES = ("cli", "device", "support", "swimmer")
PACKAGES = ("jansson", "zlib", "nettle", "hogweed", "gmp", "libpng")
FOLDERS = ("cli", "device", "support", "core")
UNITS = ("cli/cmd_client.c", "device/**/*.c", "support/**/*.c", "core/**/*.c")
REUSED_OPTIONS = ("-D", "-std", "-fsanitize", "-fno-sanitize")
# An unset variable gets a fixed value, so that a dropped assignment acts the same in every run.
OPTIONS = ("-O1", "-ftrivial-auto-var-init=pattern", "-Werror=implicit-function-declaration",
           "-Werror=incompatible-pointer-types", "-Werror=int-conversion", "-Werror=return-type")
TOOL_SECONDS = 300


class SetupError(Exception):
    """Something other than a planted fault went wrong."""


def _run(command: list[str | Path]) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(command, capture_output=True, text=True, timeout=TOOL_SECONDS)


def _must_run(command: list[str | Path]) -> str:
    done = _run(command)
    if done.returncode != 0:
        raise SetupError(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def _build_command(build: Path) -> list[str]:
    """The compiler, and those of the build's options that its libraries depend on."""
    entries = json.loads((build / "compile_commands.json").read_text())
    words = shlex.split(next(entry["command"] for entry in entries
                             if entry["file"].endswith("core/wire.c")))
    return [words[0], *(word for word in words if word.startswith(REUSED_OPTIONS))]


class Workshop:
    """Everything is copied at the start, so the checkout may change during a run."""

    def __init__(self, root: Path, build: Path, folder: Path) -> None:
        self._folder = folder
        self._tree = folder / "source"
        for name in FOLDERS:
            shutil.copytree(root / name, self._tree / name)
        shutil.copytree(build / "generated", folder / "generated")
        self.swimtest = Path(shutil.copy(build / "swimtest", folder))
        self._compiler = _build_command(build)
        self.sanitized = any(word.startswith("-fsanitize") for word in self._compiler)
        self._includes = [f"-I{self._tree}", f"-I{folder / 'generated'}",
                          *_must_run(["pkg-config", "--cflags", *PACKAGES]).split()]
        main = folder / "main.o"
        _must_run([*self._compiler, *self._includes, "-c", Path(__file__).with_name("main.c"),
                   "-o", main])
        self._linked: list[str | Path] = [
            main, *(shutil.copy(build / f"lib{name}.a", folder) for name in LIBRARIES),
            *_must_run(["pkg-config", "--libs", *PACKAGES]).split(), "-lm"]
        self._originals: dict[str, bytes | None] = {}

    def link(self, objects: list[Path], folder: Path) -> Path | None:
        """The objects come before the libraries, and so stand in for their members."""
        program = folder / "client"
        linked = _run([*self._compiler, *objects, *self._linked, "-o", program])
        return program if linked.returncode == 0 else None

    def build(self, mutant: Mutant, folder: Path) -> Path | None:
        """None if the fault does not compile, or leaves the object code as it was."""
        changed = folder / mutant.source.path
        changed.parent.mkdir(parents=True)
        changed.write_text(mutant.text)
        objects: list[Path] = []
        differs = False
        for unit in self._units_affected(mutant):
            code = self._compile(unit, folder)
            if code is None:
                return None
            differs = differs or code != self._original(unit, folder)
            objects.append(folder / f"{len(objects)}.o")
            objects[-1].write_bytes(code)
        return self.link(objects, folder) if differs else None

    def _compile(self, unit: str, overlay: Path) -> bytes | None:
        """Files in the overlay hide those of the tree."""
        path = overlay / unit if (overlay / unit).exists() else self._tree / unit
        output = overlay / "unit.o"
        done = _run([*self._compiler, *OPTIONS, f"-I{overlay}", *self._includes,
                     f"-ffile-prefix-map={overlay}=.", f"-ffile-prefix-map={self._tree}=.",
                     "-c", path, "-o", output])
        return output.read_bytes() if done.returncode == 0 else None

    def _original(self, unit: str, folder: Path) -> bytes:
        if unit not in self._originals:
            empty = folder / "original"
            empty.mkdir(exist_ok=True)
            self._originals[unit] = self._compile(unit, empty)
        code = self._originals[unit]
        if code is None:
            raise SetupError(f"{unit} does not compile even with no fault in it")
        return code

    def _units_affected(self, mutant: Mutant) -> list[str]:
        path = mutant.source.path
        if path.endswith(".c"):
            return [path]
        units = sorted(unit.relative_to(self._tree).as_posix()
                       for pattern in UNITS for unit in self._tree.glob(pattern))
        readers = [unit for unit in units if path in _files_read(self._tree, unit)]
        # A constant may size a structure, which changes code that never names it.
        return [unit for unit in readers if not mutant.definition.is_function
                or mutant.definition.name in _names_used(self._tree, unit)]


@cache
def _files_read(tree: Path, path: str) -> frozenset[str]:
    included = re.findall(r'^#include "(.+\.h)"', (tree / path).read_text(), re.MULTILINE)
    return frozenset([path]).union(*(_files_read(tree, header) for header in included))


@cache
def _names_used(tree: Path, unit: str) -> frozenset[str]:
    """Its own words, and those of the inline functions that it reaches from them."""
    bodies = {definition.name: definition.tokens for path in _files_read(tree, unit)
              for definition in parse(path, (tree / path).read_text()).definitions}
    text = (tree / unit).read_text()
    used = set(re.findall(r"\w+", text))
    # A macro may paste a function's name together, as in step_##name.
    prefixes = tuple(re.findall(r"(\w+)##", text))
    used.update(name for name in bodies if name.startswith(prefixes))
    while reached := used & bodies.keys():
        used.update(token.text for name in reached for token in bodies.pop(name))
    return frozenset(used)
