"""What every subcommand has in common."""

import os
import re
import subprocess

import kit
from shuffle import as_text, shuffled


class CommandLine(kit.Case):
    def test_version(self):
        self.assertRegex(self.swimtest("--version").stdout, r"^swimtest \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_whose_examples_use_real_options(self):
        names = re.findall(r"^  (\w+)  ", self.swimtest("--help").stdout, re.MULTILINE)
        self.assertIn("asm", names)
        for name in names:
            options, examples = self.swimtest(name, "--help").stdout.split("\nExamples:\n")
            self.assertIn("--const FILE", options)
            self.assertIn(f"swimtest {name}", examples)
            for line in re.findall(rf"swimtest {name} (.*)", re.sub(r"'.*?'", "", examples)):
                for option in re.findall(r" (--[\w-]+)", " " + line):
                    self.assertRegex(options, rf"\n  ... {option}\s")

    def test_bad_usage_is_status_2_with_the_nearest_spelling(self):
        self.assertIn("Usage", self.swimtest(status=2).stderr)
        self.assertIn('"disasm"', self.swimtest("disams", status=2).stderr)
        self.assertIn('"--version"', self.swimtest("--verison", status=2).stderr)
        self.assertIn('"asm"', self.swimtest("help", "ams", status=2).stderr)

    def test_a_message_cannot_drive_the_terminal(self):
        self.assertIn("\\x1B[2J", self.swimtest("asm", "\x1b[2J", status=2).stderr)

    def test_a_failed_write_is_an_error_and_not_a_signal(self):
        reader, writer = os.pipe()
        os.close(reader)
        for target in ["/dev/full", writer]:
            with open(target, "w") as output:
                process = self.start(kit.SWIMTEST, "constants", stdout=output,
                                     stderr=subprocess.PIPE)
            self.assertIn("cannot write to standard output", process.communicate()[1])
            self.assertEqual(process.returncode, 3)


class Constants(kit.Case):
    def table(self, *arguments):
        done = self.swimtest("constants", *arguments)
        rows = re.findall(r"(\w+) = (\w+)", done.stdout)
        return {name: int(value, 0) for name, value in rows}, done.stderr

    def test_the_defaults_are_those_of_the_file(self):
        self.assertEqual(self.table(), (kit.CONSTANTS, ""))

    def test_a_whole_table_reads_the_same_however_it_was_saved(self):
        table = shuffled(1)
        text = "# caf\xe9\r\n\r\n" + as_text(table).replace(" ", "\t").replace("\n", "\r\n")
        for content in [table, *map(text.encode, ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])]:
            self.assertEqual(self.table("--const", self.write("port", content)), (table, ""))

    def test_defaults_are_listed_and_a_clash_is_refused(self):
        table = shuffled(2)
        del table["TS_WIDTHPTR"]
        _, warning = self.table("--const", self.write("port", as_text(table)))
        self.assertRegex(warning, r"warning: .*port: 1 name is left at our default: TS_WIDTHPTR\n")
        self.write("port", as_text({**table, "OP_MIN": table["OP_RET"]}))
        message = self.swimtest("constants", "--const", "port", status=2).stderr
        self.assertRegex(message, r"port:\d+:1: OP_RET .* OP_MIN .* same number")
