"""The example scenarios, their schema, and scenario files as people save them."""

import json
import unittest

import kit
from demo_case import EXAMPLES, DemoCase
from kit import CONSTANTS as K
from mock_server import Greeter, LoadCase
from peer import PATIENCE, call

try:
    import jsonschema
except ImportError:
    jsonschema = None

KEY = {"key": "a", "await": {"packet": "any"}}
BAD_SCENARIOS = [
    {"format": 2},
    {"step": []},
    {"timing": "open"},
    {"load": {"clients": 0}},
    {"load": {"duration": 10}},
    {"load": {"rate": "fast"}},
    {"load": {"stages": [{"duration": "1s", "clients": 1}, {"duration": "1s", "arrivals": 1}]}},
    {"load": {"storms": [{"at": "1s", "share": 2}]}},
    {"load": {"search": {"from": 1}}},
    {"populations": []},
    {"populations": [{"weight": 0}]},
    {"device": {"screen": [320]}},
    {"values": {"user": []}},
    {"thresholds": ["p99"]},
    {"ready": {"memory": 0}},
    {"ready": {"memory": 0, "equals": 1, "differs": 2}},
    {"ready": {"event": 1, "words": []}},
    {"steps": [{"key": "a", "name": "unanswered"}]},
    {"steps": [{"key": "a", "think": "1s"}]},
    {"steps": [{"think": "soon"}]},
    {"steps": [{"think": {"distribution": "normal", "mean": "1s"}}]},
    {"steps": [{"loop": [KEY], "times": 0}]},
    {"steps": [{"choose": [{"weight": 1}]}]},
    {"steps": [{"disconnect": False}]},
]


class Schema(kit.Case):
    @unittest.skipUnless(jsonschema, "python3-jsonschema is not installed")
    def test_it_takes_the_examples_and_refuses_the_bad_files(self):
        schema = json.loads((kit.ROOT / "schemas" / "scenario.schema.json").read_text())
        jsonschema.Draft202012Validator.check_schema(schema)
        validator = jsonschema.Draft202012Validator(schema)
        for path in EXAMPLES.glob("*.json"):
            validator.validate(json.loads(path.read_text()))
        for scenario in BAD_SCENARIOS:
            self.assertFalse(validator.is_valid(scenario), scenario)

    def test_the_program_refuses_them_too_with_a_place(self):
        for scenario in BAD_SCENARIOS:
            with self.subTest(scenario):
                done = self.swimtest("load", "--scenario", self.write("s.json", scenario), status=2)
                self.assertRegex(done.stderr, r"s\.json:\d+:\d+: ")


class Examples(DemoCase):
    def test_each_runs_against_the_demo_server_which_counts_the_same(self):
        address = self.serve()
        paths = sorted(set(EXAMPLES.glob("*.json")) - {EXAMPLES / "search.json"})
        runs = [
            self.start(kit.SWIMTEST, "load", address, "--scenario", path, "-d", "1500ms",
                       *(["--arrivals", 20] if path.stem == "arrivals" else ["-c", 20]),
                       "--json", path.name)
            for path in paths
        ]
        answered = {}
        for path, run in zip(paths, runs):
            run.communicate(timeout=PATIENCE)
            with self.subTest(path.name):
                report = self.read_json(path.name)
                self.assert_passed(report, run.returncode)
                for step in report["steps"]:
                    self.assertGreater(step["actions"]["answered"], 0, step["name"])
                    name = step["name"]
                    answered[name] = answered.get(name, 0) + step["actions"]["answered"]
        counts = self.counts()
        self.assertEqual(counts["logins"], answered["login"])
        self.assertEqual(counts["clicks_answered"], answered["tap"])

    def test_the_search_doubles_its_load(self):
        self.swimtest("load", self.serve(), "--scenario", EXAMPLES / "search.json", "-c", 10,
                      "-d", "200ms", "--json", "run.json", status=None)
        search = self.read_json("run.json")["search"]
        loads = [trial["load"] for trial in search["trials"]]
        passed = [trial["load"] for trial in search["trials"] if trial["passed"]]
        self.assertEqual(loads[:2], [500, 1000] if passed else [500])
        self.assertEqual(search["best"], max(passed, default=0))


class Typist(Greeter):
    """Opens line mode, and has the line that was typed sent back."""

    LINE = 0x01000000

    def greet(self):
        self.line = b""
        self.send(
            call("CALL_MAP_MEM", 1, 32, K["DATA_MEM"] | K["MEM_8BIT"]),
            call("CALL_ENTER_LINEMODE", self.LINE, 32, 0, K["INP_TEXT"]))
        super().greet()

    def event(self, number, words):
        self.send(call("CALL_SEND_DATA", self.LINE, 32))

    def dispatch(self, cmd, param, payload):
        if cmd == K["CMD_DATA"]:
            self.line = payload[4:].rstrip(b"\0")
            self.key(1)
        else:
            super().dispatch(cmd, param, payload)


class Files(LoadCase):
    def test_values_reach_the_server_in_any_encoding(self):
        scenario = {"csv": "users.csv", "ready": {"memory": 0, "equals": 1},
                    "steps": [{"text": "{user}é", "await": {"data": 1}}]}
        text = json.dumps(scenario, indent="\t", ensure_ascii=False).replace("\n", "\r\n")
        rows = 'id;user\r\n1;zoë\r\n\r\n2;"a;b"\r\n'
        for encoding in ("utf-8-sig", "utf-16", "latin-1"):
            with self.subTest(encoding):
                server = self.serve(Typist)
                self.write("elsewhere/users.csv", rows.encode(encoding))
                path = self.write("elsewhere/s.json", text.encode(encoding))
                self.swimtest("load", server.address, "--scenario", path, "-c", 3, "-d", "300ms",
                              status=None)
                lines = sorted(session.line.decode() for session in server.sessions)
                self.assertEqual(lines, ["a;bé", "zoëé", "zoëé"])
