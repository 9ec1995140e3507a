"""swimtest-mpi on real ranks, which talk through shared memory and loopback alone."""

import os
import shutil
import signal
import unittest

import kit
from demo_case import DemoCase
from peer import PATIENCE

SWIMTEST_MPI = kit.BUILD / "swimtest-mpi"
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none",
          "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


@unittest.skipUnless(SWIMTEST_MPI.exists() and shutil.which("mpirun"), "Open MPI is not installed")
class Ranks(DemoCase):
    def launch(self, *arguments):
        # Open MPI leaks from plug-ins that it has unloaded by then, so no rule can single them out.
        self.job = self.start(*MPIRUN, *arguments,
                              env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})
        self.addCleanup(self.stop)

    def stop(self):
        """Lets mpirun take its ranks with it."""
        self.job.terminate()
        self.job.wait(PATIENCE)

    def load(self, ranks, *options):
        self.launch("-n", ranks, SWIMTEST_MPI, "load", *options, "--json", "run.json")

    def finish(self):
        self.output = "".join(self.job.communicate(timeout=2 * PATIENCE))
        return self.job.returncode

    def await_progress(self):
        self.assertNotEqual(self.job.stdout.readline(), "")

    def test_ranks_split_the_plan_and_give_one_report(self):
        self.load(4, self.serve(), "-c", 10, "-d", "1s", "--rate", 200)
        status, report = self.finish(), self.read_json("run.json")
        self.assert_passed(report, status)
        self.assertEqual(report["clients"]["peak"], 10)
        self.assertEqual(report["generator"]["workers"], 4)
        self.assertEqual(report["histograms"]["latency"]["count"], 200)
        self.assertEqual(self.counts()["keys_answered"], 200)
        self.assertEqual(self.output.count("200 planned"), 1, self.output)
        self.assertNotIn("\x1b", self.output)

    def test_a_threshold_on_the_whole_stops_every_rank(self):
        self.load(3, self.serve(), "-c", 2, "-d", "10m", "--rate", 100,
                  "--threshold", "answered<20 abort")
        status, report = self.finish(), self.read_json("run.json")
        self.assertEqual(status, 3 if report["generator"]["saturated"] else 1, self.output)
        self.assertEqual(report["aborted"], "answered<20 abort")
        self.assertEqual(report["actions"]["sent"], self.counts()["keys_answered"])

    def test_ranks_search_in_step(self):
        scenario = self.write("s.json", {
            "load": {"duration": "300ms", "search": {"from": 2, "to": 8}},
            "thresholds": ["clients.sessions<=4"]})
        self.load(2, self.serve(), "--scenario", scenario)
        self.finish()
        trials = self.read_json("run.json")["search"]["trials"]
        if not any(trial["saturated"] for trial in trials):
            self.assertEqual([(trial["load"], trial["passed"]) for trial in trials],
                             [(2, True), (4, True), (8, False), (6, False), (5, False)])

    def test_a_rank_that_cannot_start_stops_the_rest_from_starting(self):
        address = self.serve()
        rank = ["-n", 1, SWIMTEST_MPI, "load", address, "-d", "10m"]
        self.launch(*rank, ":", *rank, "--const", "absent.const",
                    ":", *rank, "--scenario", "absent.json")
        self.assertEqual(self.finish(), 2, self.output)
        self.assertIn("absent.const", self.output)
        self.assertEqual(self.counts()["connections"], 0)

    def test_ranks_with_different_plans_do_not_pass(self):
        rank = ["-n", 1, SWIMTEST_MPI, "load", self.serve(), "-d", "200ms"]
        self.launch(*rank, "-c", 2, ":", *rank, "-c", 4)
        self.assertEqual(self.finish(), 3, self.output)
        self.assertIn("Rank 1 ran another plan", self.output)

    def test_the_results_outlive_a_rank_that_dies(self):
        self.launch("-n", 2, "sh", "-c", 'echo $$ > "pid$OMPI_COMM_WORLD_RANK"; exec "$@"', "sh",
                    SWIMTEST_MPI, "load", self.serve(), "-c", 4, "-d", "10m", "--json", "run.json")
        self.await_progress()
        os.kill(int((self.folder / "pid1").read_text()), signal.SIGKILL)
        self.assertNotEqual(self.finish(), 0)
        report = self.read_json("run.json")
        self.assertFalse(report["passed"])
        self.assertIn("Rank 1 did not finish", report["missing"][0])
        self.assertGreaterEqual(report["clients"]["peak"], 2)
