"""Filters, known failures, faulty vector files, and what a failure prints."""

import json
import shlex
import subprocess

import jsonschema
import kit
from conform_case import FAILING, PASSING, ConformCase


class Usage(ConformCase):
    def test_a_failure_explains_itself_and_can_be_run_again(self):
        done = self.conform(vectors=[PASSING, FAILING], status=1)
        for part in ["FAIL t/failing", "One and one.", "add r16, r17, 1", "r17 = 1",
                     "r16: expected 3 (0x00000003), got 2 (0x00000002)"]:
            self.assertIn(part, done.stdout)
        self.assertEqual(self.results["t/failing"]["covers"], ["OP_ADD3C"])
        again = subprocess.run(shlex.split(self.results["t/failing"]["rerun"]), cwd=self.folder,
                               capture_output=True, text=True)
        self.assertEqual(again.returncode, 1)
        self.assertIn("1 failed", again.stdout)
        self.assertIn("CALL_SEND_DATA", again.stderr)

    def test_filters(self):
        ids = self.swimtest("conform", "--list").stdout.split()
        self.assertEqual(len(ids), len(set(ids)))
        listed = self.swimtest("conform", "--list", "--only", "basics", "--skip", "*/mapped-*")
        self.assertEqual(listed.stdout.split(),
                         [id for id in ids if id.startswith("basics/") and "mapped-" not in id])
        self.conform("--only", ids[-1])
        self.assertEqual(list(self.verdicts), [ids[-1]])
        self.assertFalse(self.report["certified"])
        for option in "--only", "--skip":
            done = self.swimtest("conform", option, "basics/zero-pgae", status=2)
            self.assertIn("basics/zero-page", done.stderr)
        self.swimtest("conform", "--skip", "*", status=2)
        self.swimtest("conform", "--listen", "0", "--jobs", "2", status=2)

    def test_fail_fast(self):
        self.conform("--fail-fast", vectors=[FAILING, PASSING], status=1)
        self.assertEqual(self.verdicts, {"t/failing": "fail"})

    def test_known_failures(self):
        for text, status in [("# broken\r\nt/failing  # for now\r\n", 0), ("t/*\n", 1), ("", 1)]:
            with self.subTest(text):
                self.conform("--known-failing", self.write("known", text),
                             vectors=[PASSING, FAILING], status=status)
                self.assertFalse(self.report["certified"])
        done = self.conform("--known-failing", self.write("known", "\nt/gone\n"),
                            vectors=[PASSING], status=2)
        self.assertIn("known:2:", done.stderr)

    def test_a_faulty_vector_is_refused_with_its_place_and_cause(self):
        big = {"repeat": {"repeat": 0, "count": 100000}, "count": 100000}
        for change, marker, cause in [
            ({"expcet": {}}, '"expcet"', '"expect"'),
            ({"covers": ["OP_MINN"]}, '"covers"', "OP_MIN"),
            ({"rulings": ["A6"]}, '"rulings"', "not an open point"),
            ({"needs": ["8-bit bank"]}, "{", "8-bit banks"),
            ({"given": {"r256": 11}}, "r256", "no place"),
            ({"given": {"r16": "CALL_NOP"}}, "CALL_NOP", "CALL_NOOP"),
            ({"given": {"r16": 1 << 32}}, "4294967296", "32 bits"),
            ({"given": {"r16": "any"}}, '"any"', "only a check"),
            ({"given": {"r255": [1, 2]}}, "r255", "past r255"),
            ({"given": {"[0]": big}}, "[0]", "limit"),
            ({"expect": {"r16": {"where": "VALEU"}}}, "VALEU", "unknown name"),
            ({"code": ["ret", "mvoe r1, 2"]}, "mvoe", "move"),
            ({"call": "CALL_NOOP", "event": 1}, "{", "one action"),
            ({"columns": ["a"], "cases": [[1, 2]]}, "  [\n", "1 cells"),
            ({"given": {"r16": "{a} +"}, "columns": ["a"], "cases": [[1]]}, "{a}", "t/passing#1"),
            ({"requires": ["FV_HAS_EU"]}, "FV_HAS_EU", "client."),
            ({"format": 2}, '"format"', "format"),
        ]:
            with self.subTest(change):
                path = self.write("v.json", {**PASSING, **change})
                text = path.read_text()
                line = text.count("\n", 0, text.index(marker)) + 1
                done = self.swimtest("conform", "--vectors", path, status=2)
                self.assertIn(f"v.json:{line}:", done.stderr)
                self.assertIn(cause, done.stderr)
        twice = self.conform(vectors=[PASSING, PASSING], status=2)
        self.assertIn("also used", twice.stderr)

    def test_a_folder_of_files_in_any_encoding(self):
        self.write("set/a.json", json.dumps(PASSING).encode("utf-16"))
        self.write("set/b/c.json", json.dumps([{**PASSING, "id": "c"}]).encode("utf-8-sig"))
        self.write("set/notes.txt", "not a vector")
        self.conform("--vectors", "set")
        self.assertEqual(self.verdicts, {"t/passing": "pass", "c": "pass"})

    def test_coverage_fails_on_an_uncovered_name(self):
        done = self.swimtest("conform", "--coverage", "--vectors", self.write("v.json", PASSING),
                             status=1)
        uncovered = done.stdout.split("Uncovered:")[1].split()
        self.assertIn("OP_MIN", uncovered)
        self.assertNotIn("OP_ADD3C", uncovered)

    def test_the_schema_takes_the_standard_set_and_refuses_a_slip(self):
        schema = json.loads((kit.ROOT / "schemas" / "vectors.schema.json").read_text())
        validator = jsonschema.Draft202012Validator(schema)
        for path in kit.ROOT.glob("vectors/**/*.json"):
            with self.subTest(path.name):
                validator.validate(json.loads(path.read_text()))
        self.assertTrue(validator.is_valid(PASSING))
        for slip in {"expcet": {}}, {"steps": [{"cal": 1}]}, {"given": {"r16": {"txet": ""}}}:
            self.assertFalse(validator.is_valid({**PASSING, **slip}), slip)
