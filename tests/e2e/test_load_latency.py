"""The numbers of a run with no scenario, against servers with a known delay, stall or capacity."""

import time

from mock_server import NOOP, Greeter, LoadCase


def delayed(delay):
    class Delayed(Greeter):
        def key(self, code):
            self.later(delay, self.send, NOOP)

    return Delayed


class Stalling(Greeter):
    """Answers nothing from 2 s to 3 s after its first key."""

    def key(self, code):
        since = time.monotonic() - self.server.first_key
        self.later(3 - since if 2 <= since < 3 else 0, self.send, NOOP)


class Limited(Greeter):
    """Answers 100 keys a second, over all clients."""

    def key(self, code):
        now = time.monotonic()
        self.server.free_at = max(getattr(self.server, "free_at", 0), now) + 0.01
        self.later(self.server.free_at - now, self.send, NOOP)


class HalfDeaf(Greeter):
    def key(self, code):
        if self.number % 2:
            self.send(NOOP)


class Latency(LoadCase):
    def test_every_count_agrees_with_the_server(self):
        server = self.serve()
        report = self.load(server, "-c", 20, "-d", "1500ms", "--rate", 200)
        self.assertEqual(report["actions"]["answered"], 300)
        self.assertEqual([len(session.keys) for session in server.sessions], [15] * 20)
        self.assertEqual([row["planned"] for row in report["series"]], [200, 100])
        self.assertEqual([row["clients"] for row in report["series"]], [20, 20])
        self.assertEqual((report["clients"]["peak"], report["duration_s"]), (20, 1.5))
        for ours, theirs in (("packets_sent", "packets_in"), ("packets_received", "packets_out"),
                             ("bytes_sent", "bytes_in"), ("bytes_received", "bytes_out")):
            self.assertEqual(report["traffic"][ours], server.counts[theirs], ours)
            self.assertEqual(sum(row[ours] for row in report["series"]), server.counts[theirs])
        self.assertEqual(server.counts["packets_in"], 20 + 300)
        self.assertIn("300 planned, 300 sent, 300 answered", self.output)
        self.assertEqual((report["notes"], report["vm"]["frames"]), ([], 0))

        # Bursts on the frame tick would leave most gaps at nothing.
        times = server.key_times()
        gaps = sorted(after - before for before, after in zip(times, times[1:]))
        self.assertGreater(gaps[len(gaps) * 2 // 3], 0.001)

    def test_the_schedule_does_not_wait_for_answers(self):
        server = self.serve(delayed(0.4))
        report = self.load(server, "-c", 1, "-d", "500ms", "--rate", 100)
        self.assertEqual(report["actions"]["answered"], 50)
        self.assertGreaterEqual(report["latency_ms"]["min"], 400)
        self.assertLess(report["latency_ms"]["p50"], 800)

    def test_a_stall_shows_in_the_percentiles_and_is_blamed_on_the_server(self):
        report = self.load(self.serve(Stalling), "-c", 10, "-d", "5s", "--rate", 200)
        latency = report["latency_ms"]
        self.assertTrue(470 < latency["p90"] < 750, latency)
        self.assertTrue(920 < latency["p99"] < 1200, latency)
        self.assertLess(latency["p50"], 200)
        self.assertFalse(report["generator"]["saturated"], report["generator"])

    def test_a_queue_grows_on_a_server_past_its_capacity(self):
        report = self.load(self.serve(Limited), "-c", 10, "-d", "500ms", "--rate", 200,
                           "--threshold", "p99<300ms", status=1)
        self.assertGreater(report["latency_ms"]["max"], 490)

    def test_rate_max_finds_the_capacity(self):
        server = self.serve(Limited)
        report = self.load(server, "-c", 5, "-d", "1s", "--rate", "max")
        self.assertEqual(report["actions"]["answered"], len(server.key_times()))
        self.assertTrue(50 < report["actions"]["answered"] <= 106, report["actions"])

    def test_timeouts_count_against_the_percentiles(self):
        report = self.load(self.serve(HalfDeaf), "-c", 10, "-d", "400ms", "--rate", 100,
                           "--timeout", "600ms", status=1)
        self.assertEqual((report["actions"]["answered"], report["actions"]["timed_out"]), (20, 20))
        self.assertGreaterEqual(report["latency_ms"]["p90"], 600)

    def test_a_late_answer_is_not_credited_to_the_next_action(self):
        report = self.load(self.serve(delayed(0.7)), "-c", 1, "-d", "1s", "--rate", 5,
                           "--timeout", "200ms", status=1)
        self.assertEqual(report["actions"]["timed_out"], 5)
        self.assertIsNone(report["latency_ms"])
        self.assertEqual(report["packets_unasked"], 0)

    def test_the_duration_starts_after_the_ramp(self):
        server = self.serve()
        report = self.load(server, "-c", 10, "--ramp", "1s", "-d", "300ms", "--rate", 100)
        starts = [session.began for session in server.sessions]
        self.assertGreater(starts[-1] - starts[0], 0.6)
        self.assertGreater(server.key_times()[0], starts[-1])
        self.assertEqual((report["actions"]["answered"], report["ramp_s"]), (30, 1))
