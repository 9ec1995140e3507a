"""swimtest asm and swimtest disasm."""

import re
import struct

import kit
from shuffle import as_text, shuffled

SOURCE = "top: add r1, STEP ; caf\xe9\n\tdbgt r2, 1, top\n\tmin r1, r2, r3\n\tret\n"


class Assemble(kit.Case):
    def words(self, *arguments):
        lines = self.swimtest("asm", *arguments, "--hex").stdout
        self.assertRegex(lines, r"\A([0-9a-f]{8}\n)*\Z")
        return [int(line, 16) for line in lines.split()]

    def test_defines_and_constants_reach_the_words(self):
        table = shuffled(1)
        self.write("port.const", as_text(table))
        self.write("a.asm", SOURCE.replace("\n", "\r\n").encode("utf-16"))
        words = self.words("a.asm", "-D", "BASE=CALL_NOOP", "-DSTEP=BASE+1", "--const=port.const")
        self.assertEqual(words, [
            table["OP_ADD3C"] << 24 | 0x010103, table["OP_DBGTB"] << 24 | 0x020302,
            table["OP_MIN"] << 24 | 0x010203, table["OP_RET"] << 24, table["CALL_NOOP"] + 1, 1,
        ])

    def test_disasm_reads_every_form_that_asm_writes(self):
        self.write("a.asm", SOURCE)
        words = self.words("a.asm", "-DSTEP=5")
        for form, layout in [("--hex", None), ("--binary", "<6I"), ("--endian=big", ">6I")]:
            self.swimtest("asm", "a.asm", "-DSTEP=5", form, "-o", "code")
            if layout:
                self.assertEqual((self.folder / "code").read_bytes(), struct.pack(layout, *words))
            listing = self.swimtest("disasm", "code").stdout
            self.assertIn("add r1, r1, 5", listing)
            self.assertEqual(self.words(self.write("b.asm", listing)), words)

    def test_bad_input_is_status_2_and_leaves_the_output_alone(self):
        self.write("a.asm", SOURCE)
        output = self.write("code", "0b000000\n0b00000g\n")
        self.assertIn("a.asm:1:14: unknown name \"STEP\"",
                      self.swimtest("asm", "a.asm", "-o", output, status=2).stderr)
        self.assertIn("NAME=VALUE", self.swimtest("asm", "a.asm", "-DSTEP", status=2).stderr)
        self.assertIn("code:2:1: expected a word", self.swimtest("disasm", output, status=2).stderr)
        self.assertIn("5 bytes", self.swimtest("disasm", "-", input="\0\1\2\3\4", status=2).stderr)

    def test_the_example_in_the_docs_assembles(self):
        page = (kit.ROOT / "docs" / "assembly.md").read_text()
        self.write("a.asm", re.search(r"```asm\n(.*?)```", page, re.DOTALL)[1])
        self.assertIn(16, self.words("a.asm", "-DCOUNT=16"))

    @kit.needs_shared
    def test_the_appendix_assembles_as_printed(self):
        specification = (kit.SHARED / "swimmer-spec.md").read_text()
        self.write("line.asm", specification[specification.index("; Arguments"):].replace("`", ""))
        words = self.words("line.asm", "-DfbWidth=320", "-DframeBuffer=0x01000000")
        self.assertEqual(words[0], kit.CONSTANTS["OP_SUB3"] << 24 | 0x050200)
        self.assertLessEqual({320, 0x01000000}, set(words))
