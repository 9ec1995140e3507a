"""The generator itself: its watch, its workers, its shards, and being stopped."""

import os
import resource
import signal
import time
import urllib.request
from pathlib import Path

from kit import SWIMTEST
from mock_server import NOOP, Greeter, LoadCase, bind
from peer import PATIENCE


def children_of(process):
    listing = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    return [int(pid) for pid in listing.read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def file_limit(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


class Slow(Greeter):
    def key(self, code):
        self.later(0.2, self.send, NOOP)


class Generator(LoadCase):
    def launch_until_busy(self, server, *arguments, **options):
        process = self.launch(server, *arguments, **options)
        self.assertTrue(server.keyed.wait(PATIENCE))
        return process

    def test_a_stopped_generator_takes_the_blame(self):
        process = self.launch_until_busy(self.serve(), "-c", 5, "-d", "1500ms", "--rate", 100,
                                         "--timeout", "500ms")
        process.send_signal(signal.SIGSTOP)
        time.sleep(1)
        process.send_signal(signal.SIGCONT)
        report = self.finish(process, 3)
        self.assertTrue(report["generator"]["saturated"])
        self.assertIn("The generator, not the server, was the limit", self.output)
        self.assertEqual(report["actions"]["answered"], 150)
        self.assertGreater(report["latency_ms"]["p90"], 700)

    def test_too_much_bytecode(self):
        code = self.assemble("move r1, 900000\nspin:\ndbgt r1, 1, spin\nret\n")

        class Heavy(Greeter):
            def greet(self):
                self.send(code, bind("VEC_VBLANK", 0))

        report = self.load(self.serve(Heavy), "-c", 200, "-d", "500ms", "--rate", 20, status=3)
        self.assertTrue(report["generator"]["saturated"])
        self.assertGreater(report["actions"]["answered"], 0)
        self.assertGreater(report["vm"]["frames_late"], report["vm"]["frames"])

    def test_a_rate_beyond_reach_is_accounted_for(self):
        report = self.load(self.serve(), "-c", 10, "-d", "300ms", "--rate", 100000000,
                           "--timeout", "100ms", status=3)
        self.assertTrue(report["generator"]["saturated"])
        self.assertEqual(report["actions"]["planned"], 30000000)

    def test_workers_add_up_to_the_same_run(self):
        server = self.serve()
        report = self.load(server, "-c", 10, "-d", "500ms", "--rate", 200, "--workers", 3)
        self.assertEqual([len(session.keys) for session in server.sessions], [10] * 10)
        self.assertEqual((report["generator"]["workers"], report["clients"]["peak"]), (3, 10))
        self.assertEqual(report["histograms"]["latency"]["count"], 100)
        self.assertEqual(report["traffic"]["bytes_sent"], server.counts["bytes_in"])

    def test_a_dead_worker_is_reported_and_the_rest_is_kept(self):
        process = self.launch(self.serve(Slow), "-c", 2, "-d", "2s", "--rate", 100, "--workers", 2)
        process.stdout.readline()
        os.kill(children_of(process)[1], signal.SIGKILL)
        report = self.finish(process, 3)
        self.assertRegex(report["missing"][0], "Worker 2 of 2 died .signal 9")
        self.assertGreaterEqual(report["actions"]["answered"], 100)
        self.assertEqual(report["clients"]["sessions"], 2)

    def test_no_worker_outlives_the_parent(self):
        process = self.launch_until_busy(self.serve(), "-c", 2, "-d", "1m", "--workers", 2)
        workers = children_of(process)
        self.assertEqual(len(workers), 2)
        process.kill()
        process.communicate(timeout=PATIENCE)
        deadline = time.monotonic() + PATIENCE
        while any(map(is_running, workers)):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_an_interrupt_writes_the_partial_report(self):
        for workers in (1, 2):
            with self.subTest(workers=workers):
                server = self.serve(Slow)
                process = self.launch_until_busy(server, "-c", 4, "-d", "1h", "--rate", 100,
                                                 "--workers", workers)
                process.send_signal(signal.SIGINT)
                report = self.finish(process, 130)
                self.assertEqual((report["partial"], report["missing"]), (True, []))
                self.assertEqual(report["actions"]["answered"], len(server.key_times()))
                self.assertLess(report["duration_s"], PATIENCE)

    def test_a_threshold_aborts_early_and_metrics_are_served_meanwhile(self):
        server = self.serve(Slow)
        process = self.launch(server, "-c", 4, "-d", "1h", "--rate", 100, "--metrics", 0,
                              "--threshold", "p50<50ms abort after 1s")
        url = process.stdout.readline().split()[-1]
        process.stdout.readline()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(url, timeout=PATIENCE) as page:
            self.assertRegex(page.read().decode(), r"(?m)^swimtest_clients\w* 4$")
        report = self.finish(process, 1)
        self.assertIn("p50<50ms", report["aborted"])
        self.assertFalse(report["partial"])

    def test_shards_start_together_and_merge(self):
        server = self.serve()
        start = time.time() + 0.7
        shards = [self.start(SWIMTEST, "load", server.address, "-c", 5, "-d", "500ms",
                             "--rate", 100, "--shard", f"{i}/2", "--start-at", start,
                             "--json", f"{i}.json")
                  for i in range(2)]
        for shard in shards:
            shard.communicate(timeout=PATIENCE)
        self.assertGreater(server.sessions[0].began - time.monotonic() + time.time(), start - 0.01)
        parts = [self.read_json(f"{i}.json") for i in range(2)]
        self.assertEqual([part["actions"]["answered"] for part in parts], [30, 20])
        self.swimtest("merge", "0.json", "1.json", "--json", "all.json", status=None)
        merged = self.read_json("all.json")
        self.assertEqual((merged["clients"]["peak"], merged["missing"]), (5, []))

    def test_the_file_limit_is_raised_or_shared_out_or_named(self):
        server = self.serve()
        options = ("-c", 150, "-d", "100ms")
        raised = self.load(server, *options, preexec_fn=file_limit(64, 400))
        shared = self.load(server, *options, preexec_fn=file_limit(100, 100))
        self.assertEqual(raised["generator"]["workers"], 1)
        self.assertIn(shared["generator"]["workers"], (2, 3))
        done = self.swimtest("load", server.address, *options, "--workers", 1, status=3,
                             preexec_fn=file_limit(100, 100))
        self.assertIn("ulimit -n", done.stderr)
        self.assertEqual(len(server.sessions), 300)
