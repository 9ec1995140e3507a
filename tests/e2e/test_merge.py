"""Shards of one run, joined by `swimtest merge`."""

import time
import xml.etree.ElementTree as ElementTree

import kit
from demo_case import DemoCase
from peer import PATIENCE

SCENARIO = {
    "load": {"clients": 10, "duration": "1s", "rate": 200},
    "ready": {"memory": 0, "equals": 1},
    "steps": [{"loop": [{"name": "press", "key": "space", "await": {"data": 1}}]}],
    "thresholds": ["press.answered==200"],
}


class Shards(DemoCase):
    def test_they_add_up_to_the_plan_and_to_the_servers_count(self):
        address = self.serve()
        scenario = self.write("s.json", SCENARIO)
        start = f"{time.time() + 1:.3f}"
        runs = [
            self.start(kit.SWIMTEST, "load", address, "--scenario", scenario, "--shard", f"{i}/3",
                       "--start-at", start, "--json", f"{i}.json")
            for i in range(3)
        ]
        for run in runs:
            run.communicate(timeout=PATIENCE)
        shards = [self.read_json(f"{i}.json") for i in range(3)]
        self.assertEqual([shard["actions"]["answered"] for shard in shards], [80, 60, 60])
        self.assertFalse(any(shard["thresholds"][0]["passed"] for shard in shards))

        done = self.swimtest("merge", "2.json", "0.json", "1.json", "--json", "all.json",
                             "--junit", "all.xml", "--html", "all.html", status=None)
        merged, counts = self.read_json("all.json"), self.counts()
        self.assert_passed(merged, done.returncode)
        self.assertTrue(merged["thresholds"][0]["passed"])
        self.assertEqual(merged["actions"]["answered"], counts["keys_answered"])
        self.assertEqual(merged["traffic"]["bytes_sent"], counts["bytes_received"])
        self.assertEqual(sum(row["answered"] for row in merged["series"]), 200)
        self.assertEqual((merged["clients"]["peak"], merged["rate_asked"]), (10, 200))
        self.assertEqual(merged["latency_ms"]["max"], max(s["latency_ms"]["max"] for s in shards))
        ElementTree.parse(self.folder / "all.xml")
        self.assertIn("press", (self.folder / "all.html").read_text())


def shard(number, took_us, count, /, **more):
    """A stored shard of three, whose answers all took the same time, of under 2 ms."""
    times = {"count": count, "min_us": took_us, "max_us": took_us, "sum_us": count * took_us,
             "buckets": f"{took_us}:{count}"}
    return {
        "format": 1, "kind": "load", "shard": number, "shard_count": 3, "plan_digest": "abc",
        "started_us": 10**15, "duration_s": 60, "clients": {"asked": 5, "peak": 5},
        "actions": {"planned": count, "sent": count, "answered": count},
        "histograms": {"latency": times}, **more,
    }


class Merge(kit.Case):
    def merge(self, *options, status, **changes):
        self.write("a.json", shard(0, 100, 90))
        self.write("b.json", shard(1, 200, 9))
        self.write("c.json", shard(2, 1900, 1, **changes))
        done = self.swimtest("merge", *options, "--json", "all.json", status=status)
        return done.stdout + done.stderr

    def merge_all(self, *options, **more):
        return self.merge("a.json", "b.json", "c.json", *options, **more)

    def test_percentiles_are_of_all_samples_and_not_averages(self):
        self.merge_all(status=0)
        latency = self.read_json("all.json")["latency_ms"]
        self.assertEqual([latency[p] for p in ("p90", "p99", "p999")], [0.1, 0.2, 1.9])

    def test_stored_and_new_thresholds_are_judged_on_the_whole(self):
        stored = [{"threshold": "p99<1ms", "passed": False}]
        self.merge_all(thresholds=stored, status=0)
        self.merge_all("--threshold", "max<1ms", thresholds=stored, status=1)
        results = [(t["threshold"], t["passed"]) for t in self.read_json("all.json")["thresholds"]]
        self.assertEqual(results, [("p99<1ms", True), ("max<1ms", False)])
        self.assertIn("did you mean", self.merge_all("--threshold", "mx<1ms", status=2))

    def test_a_missing_shard_is_named_and_the_rest_are_kept(self):
        self.assertIn("Shard 1/3 is missing", self.merge("a.json", "c.json", status=3))
        report = self.read_json("all.json")
        self.assertEqual((report["passed"], report["actions"]["answered"]), (False, 91))

    def test_a_repeated_shard_is_named(self):
        output = self.merge_all(shard=1, status=2)
        self.assertIn("shard 1/3 is repeated: it is in b.json and c.json", output)

    def test_what_does_not_belong_is_refused(self):
        for changes, message in [
            ({"plan_digest": "abd"}, "different plans"),
            ({"shard_count": 4}, "split 3 and 4 ways"),
            ({"shard": 3}, "cannot be"),
            ({"histograms": None}, "lacks the histogram"),
            ({"kind": "conformance"}, "not a load report"),
        ]:
            self.assertIn(message, self.merge_all(status=2, **changes))
        self.assertFalse((self.folder / "all.json").exists())

    def test_a_flaw_in_one_shard_spoils_the_whole(self):
        for changes, message in [
            ({"partial": True}, "interrupted"),
            ({"generator": {"saturated": True}}, "generator"),
            ({"started_us": 10**15 + 30 * 10**6}, "c.json started 30.0 s after a.json"),
        ]:
            self.assertIn(message, self.merge_all(status=3, **changes))
        self.assertIn("started 2.0 s after", self.merge_all(started_us=10**15 + 2000000, status=0))

    def test_whole_runs_merge_but_not_with_themselves(self):
        self.write("x.json", shard(0, 100, 5, shard_count=0))
        self.write("y.json", shard(0, 300, 5, shard_count=0, plan_digest="other"))
        self.merge("x.json", "y.json", status=0)
        self.assertEqual(self.read_json("all.json")["clients"]["peak"], 10)
        self.assertIn("repeated", self.merge("x.json", "x.json", status=2))

    def test_an_input_is_never_overwritten(self):
        self.merge_all(status=0)
        self.assertIn("would be overwritten", self.merge("all.json", status=2))
