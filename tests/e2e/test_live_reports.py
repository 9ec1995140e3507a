"""The reports of real runs: their schemas, their stored form, and the metrics endpoint."""

import http.client
import json
import re
import shutil
import signal
import subprocess
import unittest
from xml.etree import ElementTree

import kit
import stored_runs

try:
    import jsonschema
except ImportError:
    jsonschema = None


def closed(schema):
    """The schema with no room for keys that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    copy = {key: closed(value) for key, value in schema.items()}
    return {"additionalProperties": False, **copy} if "properties" in copy else copy


def validator(kind):
    schema = json.loads((kit.ROOT / "schemas" / f"{kind}-report.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(closed(schema))


@unittest.skipUnless(jsonschema, "python3-jsonschema is not installed")
class Stored(kit.Case):
    def check_run(self, kind, *command):
        """The JSON fits its schema, and gives back every report just as the run wrote it."""
        formats = ("json", "junit", "html")
        live = self.swimtest(*command, *(f"--{name}=live.{name}" for name in formats), status=None)
        again = self.swimtest("report", "live.json",
                              *(f"--{name}=again.{name}" for name in formats))
        validator(kind).validate(self.read_json("live.json"))
        self.assertEqual(live.stdout[-len(again.stdout):], again.stdout)
        for name in formats:
            self.assertEqual((self.folder / f"live.{name}").read_text(),
                             (self.folder / f"again.{name}").read_text())
        totals = ElementTree.parse(self.folder / "live.junit").getroot().attrib
        self.assertEqual(totals["failures"] == totals["errors"] == "0", live.returncode == 0)
        return self.read_json("live.json")

    def test_a_load_run(self):
        run = self.check_run("load", "load", "-c", 10, "-d", "1s", "--threshold", "p99<1us")
        self.assertTrue(run["steps"] and run["series"] and run["thresholds"])

    def test_a_conformance_run(self):
        vector = {"why": "MIN is signed.", "spec": "Reference 3.2", "given": {"r17": -1, "r18": 1},
                  "code": ["min r16, r17, r18"]}
        vectors = self.write("vectors.json", [
            {**vector, "id": "right", "expect": {"r16": -1}},
            {**vector, "id": "wrong", "expect": {"r16": 1}},
            {**vector, "id": "open", "expect": {"r16": 1}, "rulings": ["O1"]},
            {**vector, "id": "unfit", "requires": ["client.FV_STACK_SIZE < 0"]},
        ])
        run = self.check_run("conformance", "conform", "--vectors", vectors)
        verdicts = {result["id"]: result["verdict"] for result in run["results"]}
        self.assertEqual([verdicts[name] for name in ("right", "wrong", "open", "unfit")],
                         ["pass", "fail", "differs", "skip"])

    def test_the_schemas_describe_the_rarer_keys_and_refuse_wrong_values(self):
        site = {"kind": "EXCP_STACK", "pc": 1, "address": 0, "count": 1}
        for kind, run, wrong in [
            ("load", {**stored_runs.hostile_load(), "exceptions": [site]}, {"latency_ms": {}}),
            ("conformance", stored_runs.hostile_conformance(),
             {"results": [stored_runs.result("a", "ok")]}),
        ]:
            done = self.swimtest("report", self.write("run.json", run), "--json", "-")
            validator(kind).validate(json.loads(done.stdout))
            self.assertFalse(validator(kind).is_valid({**run, **wrong}))


class Metrics(kit.Case):
    def scrape_once_answered(self):
        run = self.start(kit.SWIMTEST, "load", "-c", 5, "-d", "60s", "--metrics", 0)
        self.addCleanup(run.communicate)
        self.addCleanup(run.send_signal, signal.SIGINT)
        place = re.search(r"http://(127\.0\.0\.1:\d+)/metrics", run.stdout.readline())[1]
        for _ in run.stdout:  # each line of progress follows an update
            scraper = http.client.HTTPConnection(place, timeout=60)
            scraper.request("GET", "/metrics")
            text = scraper.getresponse().read().decode()
            if re.search(r'^swimtest_step_actions_total\{.*"answered"\} [1-9]', text, re.MULTILINE):
                return text
        self.fail("no scrape showed an answer")

    @unittest.skipUnless(shutil.which("promtool"), "promtool is not installed")
    def test_promtool_accepts_a_scrape_and_the_manual_lists_its_names(self):
        text = self.scrape_once_answered()
        lint = subprocess.run(["promtool", "check", "metrics"], input=text, capture_output=True,
                              text=True)
        self.assertEqual((lint.returncode, lint.stderr), (0, ""))
        self.assertIn("\nswimtest_clients_asked 5\n", text)
        manual = (kit.ROOT / "docs" / "reports.md").read_text()
        for name in re.findall(r"^# TYPE swimtest_(\w+)", text, re.MULTILINE):
            self.assertIn(f"`{name}`", manual)
