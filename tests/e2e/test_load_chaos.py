"""A server that does something else at every turn. The run must end, and its accounts balance."""

import os
import random

from kit import CONSTANTS as K
from mock_server import NOOP, Greeter, LoadCase, data
from peer import call, write_io

SEEDS = range(int(os.environ.get("SWIMTEST_CHAOS_SEEDS", 1)))
KEY = {"name": "key", "key": "a", "await": {"data": 1}}
STEPS = [{"loop": [
    KEY,
    {"think": "10ms"},
    {"choose": [
        {"weight": 3, "steps": [{"name": "state", "key": "b",
                                 "await": {"memory": 1, "changes": True}}]},
        {"weight": 1, "steps": [{"disconnect": True}, {"think": "20ms"}, {"reconnect": True}]},
    ]},
]}]
STAGES = [{"duration": "200ms", "clients": 30}, {"duration": "200ms", "clients": 5},
          {"duration": "300ms", "clients": 30}]


def erratic(seed):
    dice = random.Random(seed)

    class Erratic(Greeter):
        def misbehave(self, usual):
            bad_read = call("CALL_SEND_DATA", 0x7F000000, 1)
            moves = [
                lambda: None,
                self.reset,
                self.transport.close,
                lambda: self.later(dice.uniform(0, 0.3), self.send, usual),
                lambda: self.send(usual, NOOP, usual),
                lambda: self.send(usual[:5]),
                lambda: self.send(dice.randbytes(40)),
                lambda: self.send(usual, bad_read, bad_read),
                lambda: self.send(write_io("IO_SERVERPORT", self.server.port)),
                lambda: self.send(usual, write_io("IO_NETSTATE", K[dice.choice(
                    ["NS_DISCONNECTED", "NS_CONNECTING", "NS_RESET", "NS_QUIT"])])),
            ]
            if dice.random() < 0.2:
                dice.choice(moves)()
            else:
                self.send(usual)

        def accepted(self):
            if dice.random() < 0.1:
                self.reset()

        def greet(self):
            self.misbehave(data(0, 1))

        def key(self, code):
            self.misbehave(data(1, len(self.keys)))

    return Erratic


class Chaos(LoadCase):
    def survive(self, *options, planned=None):
        for seed in SEEDS:
            with self.subTest(seed=seed):
                report = self.load(self.serve(erratic(seed)), *options, "--timeout", "100ms",
                                   status=1)
                self.assertGreater(report["actions"]["answered"], 0)
                self.assertGreater(sum(report["errors"].values()), 0)
                self.assertEqual(report["histograms"]["latency"]["count"],
                                 report["actions"]["planned"])
                if planned is not None:
                    self.assertEqual(report["actions"]["planned"], planned)

    def test_with_no_scenario(self):
        self.survive("-c", 30, "-d", "500ms", "--rate", 600, planned=300)

    def test_stages_and_a_storm(self):
        load = {"stages": STAGES, "storms": [{"at": "300ms", "over": "200ms"}]}
        self.survive(*self.scenario(STEPS, load=load), "--workers", 2)

    def test_arrivals(self):
        self.survive(*self.scenario([KEY] * 3), "--arrivals", 100, "-d", "500ms")
