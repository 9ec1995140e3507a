"""The command line of `swimtest load`, and the run with no target."""

import shuffle
from mock_server import LoadCase, step
from peer import first_pixel

REFUSED = [
    ("-c", 0), ("-c", 10000001), ("-c", -1), ("-d", 0), ("-d", 5), ("-d", "721h"),
    ("--timeout", 0), ("--ramp", "soon"), ("--workers", 0), ("--workers", 257),
    ("--rate", 0), ("--rate", "nan"), ("--rate", "inf"), ("--rate", "0x10"), ("--rate", ""),
    ("--rate", -1), ("--rate", 1e9), ("--arrivals", "max"), ("--seed", 1 << 63),
    ("--shard", "2/2"), ("--shard", "0/0"), ("--shard", "1"), ("--shard", "-1/2"),
    ("--shard", "0/101"), ("--start-at", "noon"), ("--start-at", 0), ("--start-at", 10 ** 12),
    ("--source", "::1"), ("--metrics", 65536), ("--threshold", "p98x<1ms"),
    ("--scenario", "absent.json"), ("--json", "absent/report.json"), ("--work-budget", 0),
]
ACCEPTED = [
    ("-c", 1, "-d", "1us", "--ramp", 0, "--seed", 0, "--workers", 1, "--shard", "0/1"),
    ("-c", 2, "-d", "100ms", "--workers", 256, "--seed", (1 << 63) - 1, "--timeout", "720h"),
    ("-c", 1, "-d", "100ms", "--rate", 0.001, "--ramp", "1us"),
]


class Options(LoadCase):
    def test_a_bad_value_is_refused_before_anything_is_sent(self):
        server = self.serve()
        for name, value in REFUSED:
            with self.subTest(name=name, value=value):
                done = self.swimtest("load", server.address, name, value, status=2)
                self.assertRegex(done.stderr, f"{name.lstrip('-')}|absent")
        self.assertEqual(server.sessions, [])

    def test_values_at_the_edges_give_a_run(self):
        server = self.serve()
        for options in ACCEPTED:
            with self.subTest(options=options):
                self.assertEqual(self.load(server, *options)["actions"]["answered"], 1)

    def test_tap_takes_standard_output(self):
        done = self.swimtest("load", "-c", 1, "-d", "50ms", "--tap", status=None)
        self.assertRegex(done.stdout, r"\ATAP version")
        self.assertIn("1 client", done.stderr)

    def test_the_shortest_timeout(self):
        report = self.load(self.serve(), "-c", 1, "-d", "1us", "--timeout", "1us",
                           "--threshold", "sent==1")
        self.assertEqual(report["actions"]["lost"], 0)

    def test_the_built_in_server_takes_the_options_and_other_constants(self):
        constants = self.write("port.const", shuffle.as_text(shuffle.shuffled(7)))
        process = self.launch("-c", 20, "--ramp", "100ms", "-d", "500ms", "--rate", 200,
                              "--const", constants, "--screenshot", "screen.png")
        report = self.finish(process, 0)
        self.assertEqual((report["clients"]["peak"], report["actions"]["answered"]), (20, 100))
        self.assertEqual(step(report, "login")["actions"]["answered"], 20)
        self.assertGreater(report["vm"]["frames"], 20)
        self.assertIsInstance(first_pixel(self.folder / "screen.png"), int)
        self.assertTrue(report["screenshot_png"])

        # A quarter of the demo's clients are cold, and find the tiles on their second look.
        self.assertEqual((report["vm"]["cache_misses"], report["vm"]["cache_hits"]), (5, 20))
