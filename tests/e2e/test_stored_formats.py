"""Files that users stored with format 1 must open whole in every release. Never edit format-1/."""

import json

import kit

STORED = kit.ROOT / "tests" / "e2e" / "format-1"


def holds(whole, part):
    """Whether nothing of `part` was lost. A later release may add members."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


class FormatOne(kit.Case):
    def test_vectors(self):
        self.swimtest("conform", "--vectors", STORED / "vectors.json", "--json", "r.json")
        self.assertEqual([result["verdict"] for result in self.read_json("r.json")["results"]],
                         ["pass", "pass"])

    def test_a_scenario(self):
        self.swimtest("load", "-c", 2, "-d", "1s", "--scenario", STORED / "scenario.json",
                      "--json", "r.json", status=None)
        self.assertEqual([step["name"] for step in self.read_json("r.json")["steps"]],
                         ["login", "walk", "wave"])

    def test_reports(self):
        for name in "conformance-report.json", "load-report.json":
            with self.subTest(name):
                self.swimtest("report", STORED / name, "--json", "r.json")
                stored = json.loads((STORED / name).read_text())
                self.assertTrue(holds(self.read_json("r.json"), stored))
