"""What the tests of `swimtest conform` share."""

import shlex
import sys

import kit
from faulty_port import TRIGGER

PASSING = {"id": "t/passing", "given": {"r17": 1}, "code": ["add r16, r17, 1"],
           "expect": {"r16": 2}}
FAILING = {**PASSING, "id": "t/failing", "why": "One and one.", "expect": {"r16": 3}}
TRIGGERING = {"id": "t/trigger", "given": {"r16": TRIGGER}}


def faulty(fault):
    script = kit.ROOT / "tests" / "e2e" / "faulty_port.py"
    return f"{shlex.join([sys.executable, '-B', str(script), fault])} {{host}} {{port}}"


def built_in(*options):
    return shlex.join([kit.SWIMTEST, "client", *map(str, options)]) + " {host}:{port}"


class ConformCase(kit.Case):
    def conform(self, *arguments, vectors=None, status=0, **options):
        """Runs it, and keeps its report, its results by id, and their verdicts."""
        if vectors is not None:
            arguments += ("--vectors", self.write("v.json", {"format": 1, "vectors": vectors}))
        done = self.swimtest("conform", "--json", "r.json", *arguments, status=status, **options)
        if (self.folder / "r.json").exists():
            self.load_report()
        return done

    def load_report(self):
        self.report = self.read_json("r.json")
        self.results = {result["id"]: result for result in self.report["results"]}
        self.verdicts = {id: result["verdict"] for id, result in self.results.items()}
