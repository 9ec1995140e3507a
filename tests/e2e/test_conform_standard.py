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

    def test_it_does_so_with_other_numbers(self):
        self.conform("--strict", "--const", self.write("c", as_text(shuffled(5))))
        self.assertTrue(self.report["certified"])

    def test_events_and_functions_may_both_count_from_zero(self):
        first = kit.CONSTANTS["CALL_NOOP"]
        table = {name: value - first * name.startswith("CALL_")
                 for name, value in kit.CONSTANTS.items()}
        self.conform("--const", self.write("c", as_text(table)))
        self.assertTrue(self.report["certified"])

    def test_every_name_and_ruling_is_covered(self):
        self.assertIn("OP_MIN", self.swimtest("conform", "--coverage").stdout)

    def test_the_files_are_what_is_compiled_in(self):
        files = self.swimtest("conform", "--list", "--vectors", kit.ROOT / "vectors").stdout
        self.assertEqual(sorted(files.split()),
                         sorted(self.swimtest("conform", "--list").stdout.split()))
        for path in kit.ROOT.glob("vectors/**/*.json"):
            self.assertEqual(json.loads(path.read_text())["format"], 1)

    @kit.needs_shared
    def test_it_certifies_the_python_port(self):
        port = shlex.join([sys.executable, "-B", str(kit.PYTHON_PORT)]) + " {host} {port}"
        for mode in "", "--endian big --no-eu":
            with self.subTest(mode):
                self.conform("--client", f"{port} {mode}", "--jobs", 2)
                self.assertTrue(self.report["certified"])
