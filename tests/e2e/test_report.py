"""swimtest report: the terminal summary, JUnit and TAP, from stored runs."""

import json
import os
import pty
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

import kit
from stored_runs import conformance, failure, hostile_conformance, hostile_load, load, result

SATURATED = {"saturated": True}

# Each is a run, the word that its summary starts with, and whether CI must show it as green.
RUNS = {
    "certified": (conformance(result("a"), result("b", "skip"), certified=True), "CERTIFIED", True),
    "differs": (conformance(result("a", "differs", rulings=["O1"])), "PASSED", True),
    "strict": (conformance(result("a", "differs"), strict=True), "FAILED", False),
    "error": (conformance(result("a", "error", reason="it hung")), "FAILED", False),
    "known": (conformance(failure("a", known_failing=True)), "PASSED", True),
    "stale": (conformance(result("a", known_failing=True)), "FAILED", False),
    "partial": (conformance(result("a"), partial=True), "INTERRUPTED", False),
    "stopped": (conformance(problem="no client connected"), "STOPPED", False),
    "unexplained": (conformance(result("a"), passed=False), "FAILED", False),
    "hostile": (hostile_conformance(), "FAILED", False),
    "load": (load(), "PASSED", True),
    "load, failed": (load(passed=False), "FAILED", False),
    "load, partial": (load(passed=False, partial=True), "INTERRUPTED", False),
    "load, saturated": (load(passed=False, generator=SATURATED), "INCONCLUSIVE", False),
    "load, runaway code": (load(passed=False, generator=SATURATED, errors={"budget passed": 1}),
                           "FAILED", False),
    "load, hostile": (hostile_load(), "FAILED", False),
}


class ReportCase(kit.Case):
    def report(self, run, *options, **more):
        return self.swimtest("report", self.write("run.json", run), *options, **more)


class Terminal(ReportCase):
    def test_a_failure_shows_why_code_difference_and_rerun(self):
        run = conformance(failure("opcode/min/a", client_output="one\n\ttwo\n"),
                          suspects=["OP_MIN"])
        self.assertEqual(self.report(run).stdout.splitlines(), [
            "FAIL opcode/min/a  (Reference 3.2, OP_MIN)",
            "  MIN compares as signed, so -1 is below 1.",
            "    0000  min r16, r17, r18      r17 = -1, r18 = 1",
            "  r16: expected -1 (0xFFFFFFFF), got 1 (0x00000001)",
            "  the client printed:",
            "    | one",
            "    |     two",
            "  again: swimtest conform --only opcode/min/a --trace",
            "",
            "FAILED  1 failed",
            "  suspect: OP_MIN",
        ])

    def test_one_suspect_stands_for_many_failures(self):
        toppled = [failure(f"toppled/{n}", covers=["OP_MAX"]) for n in range(200)]
        run = conformance(failure("other", suspect="OP_RET"), *toppled, failure("direct"),
                          suspects=["OP_MIN", "OP_RET"])
        text = self.report(run).stdout
        self.assertTrue(text.startswith("Suspect OP_MIN explains 201 failures\n\nFAIL direct "))
        self.assertIn("FAIL other ", text)
        self.assertNotIn("CMD_CALL", text)
        self.assertLess(len(text.splitlines()), 40)
        self.assertEqual(self.report(run, "--trace").stdout.count("> CMD_CALL"), 202)

    def test_differs_and_skips_are_counted_by_cause(self):
        text = self.report(conformance(
            *(result(f"d{n}", "differs", rulings=["O4"]) for n in range(7)),
            *(result(f"s{n}", "skip", reason="no sound") for n in range(9)),
            result("mended", known_failing=True))).stdout
        self.assertIn("O4 (7)", text)
        self.assertIn("9: no sound", text)
        self.assertRegex(text, r"now passing.*\n +mended\n")

    def test_a_load_summary_gives_the_stored_figures_and_blames_the_generator(self):
        text = self.report(load(passed=False, generator=SATURATED)).stdout
        self.assertRegex(text, r"^INCONCLUSIVE  1,000 clients, 1,000 answers/s, p99 40 ms")
        self.assertIn("The generator, not the server, was the limit.", text)
        self.assertRegex(text, r"from planned time +10 ms +20 ms +40 ms +90 ms +130 ms")

    def on_terminal(self, **environment):
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        subprocess.run([kit.SWIMTEST, "report", self.write("run.json", conformance(result("a")))],
                       stdout=writer, env={**os.environ, **environment}, check=True)
        return os.read(reader, 4096)

    def test_colour_is_for_terminals_that_want_it(self):
        self.assertIn(b"\x1b[", self.on_terminal(TERM="xterm", NO_COLOR=""))
        self.assertNotIn(b"\x1b", self.on_terminal(TERM="xterm", NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.on_terminal(TERM="dumb", NO_COLOR=""))


class Formats(ReportCase):
    def test_the_summary_and_junit_agree_with_the_verdict(self):
        for name, (run, word, green) in RUNS.items():
            with self.subTest(name):
                text = self.report(run, "--junit", "run.xml", "--trace").stdout
                self.assertRegex(text, f"(?m)^{word}  ")
                self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")
                suite = ElementTree.parse(self.folder / "run.xml").find("testsuite")
                found = {count: len(suite.findall(f".//{tag}")) for count, tag in [
                    ("tests", "testcase"), ("failures", "failure"), ("errors", "error"),
                    ("skipped", "skipped")]}
                self.assertEqual(found, {count: int(suite.get(count)) for count in found})
                self.assertEqual(found["failures"] + found["errors"] == 0, green)

    def test_junit_carries_the_failure(self):
        done = self.report(conformance(failure("opcode/min/a")), "--junit", "-")
        case = ElementTree.fromstring(done.stdout).find(".//testcase")
        self.assertEqual((case.get("classname"), case.get("name")),
                         ("conformance.opcode", "opcode/min/a"))
        self.assertIn("expected -1", case.find("failure").get("message"))
        self.assertIn("again: swimtest conform", case.find("failure").text)
        self.assertIn("FAILED", done.stderr)

    @unittest.skipUnless(shutil.which("prove"), "prove is not installed")
    def test_prove_agrees_with_the_verdict(self):
        excuse = (conformance(failure("a # TODO"), failure("b \\# TODO")), "FAILED", False)
        for name, (run, _, green) in {**RUNS, "excuse": excuse}.items():
            with self.subTest(name):
                tap = self.write("run.tap", self.report(run, "--tap").stdout)
                done = subprocess.run(["prove", "--norc", "--exec", "cat", tap],
                                      capture_output=True, text=True)
                self.assertEqual(done.returncode == 0, green, done.stdout)
                self.assertNotRegex(done.stdout + done.stderr, "Parse errors|Bailout")
                if name == "excuse":
                    self.assertIn("Failed 2/2", done.stdout)

    def test_json_keeps_every_text(self):
        run = hostile_conformance()
        again = json.loads(self.report(run, "--json", "-").stdout)
        for old, new in zip(run.pop("results"), again["results"], strict=True):
            self.assertEqual(old, {key: new[key] for key in old})
        self.assertEqual(run, {key: again[key] for key in run})


class BadUse(ReportCase):
    def test_a_bad_file_is_named(self):
        for content, cause in [("", "run.json"), ("[]", "not a swimtest report"),
                               ({"kind": "lod"}, "load"), ("[" * 100000, "nested"),
                               ({**load(), "format": 2}, "format")]:
            with self.subTest(cause):
                message = self.report(content, status=2).stderr
                self.assertIn("run.json", message)
                self.assertIn(cause, message)

    def test_outputs_may_not_spoil_each_other_or_the_input(self):
        for options in (["--html", "a", "--junit", "./a"], ["--tap", "--json", "-"],
                        ["--html", "run.json"], ["--html", "absent/a"]):
            with self.subTest(options):
                self.assertEqual(self.report(load(), *options, status=2).stdout, "")
                self.assertEqual(os.listdir(self.folder), ["run.json"])
                self.assertEqual(self.read_json("run.json"), load())

    def test_one_failed_write_does_not_stop_the_others(self):
        done = self.report(load(), "--json", "/dev/full", "--html", "run.html", status=3)
        self.assertIn("/dev/full", done.stderr)
        self.assertIn("</html>", (self.folder / "run.html").read_text())
