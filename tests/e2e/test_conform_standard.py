"""The standard set, as a whole."""

import json
import shlex
import sys

import kit
from conform_case import ConformCase
from shuffle import as_text, shuffled


class Standard(ConformCase):
    def test_it_certifies_the_built_in_client_on_every_ruling(self):
        self.conform("--strict")
        self.assertTrue(self.report["certified"])
        self.assertEqual(self.report["suspects"], [])
        self.assertEqual(sorted(self.verdicts),
                         sorted(self.swimtest("conform", "--list").stdout.split()))
        for result in self.results.values():
            self.assertTrue(result["why"] and result["spec"] and result["covers"], result["id"])

        first = self.verdicts
        self.conform("--strict", "--jobs", 3, "--const", self.write("c", as_text(shuffled(5))))
        self.assertEqual(self.verdicts, first)

    def test_events_and_functions_may_both_count_from_zero(self):
        first = kit.CONSTANTS["CALL_NOOP"]
        table = {name: value - first * name.startswith("CALL_")
                 for name, value in kit.CONSTANTS.items()}
        self.conform("--const", self.write("c", as_text(table)), "--jobs", 3)
        self.assertTrue(self.report["certified"])

    def test_every_name_and_ruling_is_covered(self):
        self.assertIn("OP_MIN", self.swimtest("conform", "--coverage").stdout)

    def test_the_files_are_what_is_compiled_in(self):
        self.assertEqual(
            sorted(self.swimtest("conform", "--list", "--vectors", kit.ROOT / "vectors").stdout.split()),
            sorted(self.swimtest("conform", "--list").stdout.split()))
        for path in kit.ROOT.glob("vectors/**/*.json"):
            self.assertEqual(json.loads(path.read_text())["format"], 1)

    @kit.needs_shared
    def test_it_certifies_the_python_port(self):
        table = self.write("c", as_text(shuffled(6)))
        port = shlex.join([sys.executable, "-B", str(kit.PYTHON_PORT)]) + " {host} {port}"
        for own, ours in [("", []), (f"--endian big --const {table}", ["--const", table]),
                          ("--no-eu", [])]:
            with self.subTest(own):
                self.conform("--client", f"{port} {own}", "--jobs", 2, *ours)
                self.assertTrue(self.report["certified"])
