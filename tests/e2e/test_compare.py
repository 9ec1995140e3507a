"""swimtest compare."""

import kit
from stored_runs import conformance, hostile_conformance, hostile_load, load, result, step


def latency(**changes):
    return {**load()["latency_ms"], **changes}


class CompareCase(kit.Case):
    def compare(self, old, new, *options, status):
        done = self.swimtest("compare", self.write("old.json", old), self.write("new.json", new),
                             *options, status=status)
        return done.stdout + done.stderr


class Conformance(CompareCase):
    def test_each_change_of_verdict(self):
        for old, new, status, words in [
            ("pass", "fail", 1, "newly failing"), ("pass", "error", 1, "newly failing"),
            ("skip", "fail", 1, "newly failing"), (None, "fail", 1, "newly failing"),
            ("pass", "skip", 1, "newly skipped"), ("pass", None, 1, "vanished"),
            ("pass", "differs", 0, "newly differs"), ("fail", "pass", 0, "newly fixed"),
            ("fail", "skip", 0, "not run, not fixed"), ("fail", None, 0, "not run, not fixed"),
            ("fail", "error", 0, None), (None, "pass", 0, None), ("skip", None, 0, None),
        ]:
            with self.subTest(old=old, new=new):
                runs = [conformance(result("steady"), *([result("x/y", seen)] if seen else []))
                        for seen in (old, new)]
                text = self.compare(*runs, status=status)
                self.assertTrue(text.startswith("REGRESSED" if status else "NO REGRESSION"))
                self.assertNotIn("steady", text)
                if words:
                    self.assertRegex(text, f"{words} .* x/y\n")
                else:
                    self.assertNotIn("x/y", text)

    def test_a_fix_does_not_make_up_for_a_failure(self):
        text = self.compare(conformance(result("a", "fail"), result("b")),
                            conformance(result("b", "fail"), result("a")), status=1)
        self.assertIn("1 worse, 1 better", text)

    def test_differs_is_a_regression_only_when_strict_and_new(self):
        strict = conformance(result("a", "differs"), strict=True)
        self.compare(conformance(result("a")), strict, status=1)
        self.compare(conformance(result("a", "differs")), strict, status=0)

    def test_a_vector_that_left_the_suite_is_no_regression_unless_filtered(self):
        old = conformance(result("a"), result("b"), suite_digest="1", suite_size=2)
        new = conformance(result("a"), suite_digest="2", suite_size=1)
        self.assertIn("left the suite", self.compare(old, new, status=0))
        self.compare(old, {**new, "suite_size": 2}, status=1)

    def test_a_partial_run_never_passes(self):
        whole = conformance(result("a"), result("b"))
        partial = conformance(result("a"), partial=True)
        self.assertIn("the new run is partial", self.compare(whole, partial, status=3))
        self.assertIn("the old run is partial", self.compare(partial, whole, status=3))
        self.compare(whole, conformance(result("a", "fail"), partial=True), status=1)
        self.assertIn("wrong constants",
                      self.compare(whole, conformance(problem="wrong constants"), status=1))


class Load(CompareCase):
    def test_a_percentile_may_grow_by_the_tolerance(self):
        self.assertIn("tolerance is 10%",
                      self.compare(load(), load(latency_ms=latency(p99=43.9)), status=0))
        slower = load(latency_ms=latency(p99=44.1))
        self.assertRegex(self.compare(load(), slower, status=1),
                         r"p99 +40 ms +44.1 ms +\+10% +WORSE")
        self.compare(load(), slower, "--tolerance", "12.5%", status=0)
        self.compare(load(), slower, "--margin", "5ms", status=0)
        self.assertIn("1 better", self.compare(slower, load(), status=0))

    def test_the_far_tail_needs_enough_samples(self):
        few = {"planned": 900, "sent": 900, "answered": 900}
        tail = latency(p999=129)
        self.compare(load(), load(latency_ms=tail), status=1)
        self.compare(load(actions=few), load(actions=few, latency_ms=tail), status=0)

    def test_steps_are_matched_by_name(self):
        old = load(steps=[step("login", 300), step("move", 900), step("gone", 1)])
        new = load(steps=[step("move", 900), step("login", 900)])
        text = self.compare(old, new, "--margin", "0", status=1)
        self.assertRegex(text, r"login: p50 +0.3 ms +0.9 ms +\+200% +WORSE")
        self.assertNotRegex(text, r"move: .*WORSE")
        self.assertIn("only the old run has the step gone", text)
        self.compare(old, new, status=0)

    def test_other_regressions(self):
        actions = load()["actions"]
        for row, change in {
            "connection reset": {"errors": {"connection reset": 1}},
            "unanswered": {"actions": {**actions, "answered": 9999, "timed_out": 1}},
            "exceptions": {"vm": {"exceptions": 1}},
            "answers/s": {"duration_s": 12},
            "clients": {"clients": {"asked": 1000, "peak": 800}},
            "p50": {"latency_ms": None},
            "verdict": {"passed": False},
        }.items():
            with self.subTest(row):
                self.assertRegex(self.compare(load(), load(**change), status=1), f"{row} .*WORSE")

    def test_a_search_is_judged_by_its_best_load(self):
        old, new = (load(search={"varied": "rate", "best": best, "trials": [{"load": best}]})
                    for best in (800, 600))
        self.assertRegex(self.compare(old, new, status=1), "highest load +800 +600")

    def test_a_smaller_plan_is_not_a_lower_rate(self):
        smaller = load(clients={"asked": 10, "peak": 10}, duration_s=1000)
        self.assertIn("the runs differ", self.compare(load(), smaller, status=0))

    def test_an_unsound_run_is_inconclusive(self):
        saturated = load(generator={"saturated": True}, latency_ms=latency(p99=80), passed=False)
        for unsound in (saturated, load(partial=True), load(missing=["shard 1 is absent"])):
            for runs in ((load(), unsound), (unsound, load())):
                self.assertRegex(self.compare(*runs, status=3), "^INCONCLUSIVE.*\n  warning: ")


class BadUse(CompareCase):
    def test_bad_input_is_refused(self):
        self.assertIn("is a load report", self.compare(conformance(), load(), status=2))
        self.assertIn("new.json", self.compare(load(), "{", status=2))
        for text in ("", "-1", "nan", "1e3", "5ms", "10001"):
            message = self.compare(load(), load(), f"--tolerance={text}", status=2)
            self.assertIn("--tolerance", message)

    def test_hostile_text_is_escaped(self):
        for old, new in ((conformance(), hostile_conformance()), (load(), hostile_load())):
            text = self.compare(old, new, status=1)
            self.assertIn("\\x1B[2J", text)
            self.assertNotIn("\x1b", text)
