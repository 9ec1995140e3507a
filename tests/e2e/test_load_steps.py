"""Scenarios as the engine runs them: awaits, timetables, reconnects and load shapes."""

import time

from mock_server import NOOP, Greeter, LoadCase, data, step

KEY = {"name": "key", "key": "a", "await": {"data": 1}}


def keys_every(think, key=KEY):
    return [{"loop": [key, {"think": think}]}]


class ChattyAndSlow(Greeter):
    def key(self, code):
        self.send(NOOP, data(2, code))
        self.later(0.1, self.send, data(1, code))


class LateOnce(Greeter):
    """Counts its answers in word 1. The first takes 700 ms, and the others 400 ms."""

    answers = 0

    def key(self, code):
        self.later(0.7 if len(self.keys) == 1 else 0.4, self.answer)

    def answer(self):
        self.answers += 1
        self.send(data(1, self.answers))


class Stalling(Greeter):
    def key(self, code):
        since = time.monotonic() - self.server.first_key
        self.later(1 - since if 0.2 <= since < 1 else 0, self.send, data(1, code))


class Steps(LoadCase):
    def test_unrelated_traffic_is_no_answer(self):
        report = self.load(self.serve(ChattyAndSlow), *self.scenario([KEY, KEY]),
                           "-c", 5, "-d", "1s")
        self.assertEqual(step(report, "key")["actions"]["answered"], 10)
        self.assertGreaterEqual(report["latency_ms"]["min"], 100)
        self.assertEqual(report["clients"]["finished"], 5)

    def test_two_awaits_are_met_within_one_read(self):
        class Double(Greeter):
            def key(self, code):
                self.send(data(1, code), data(2, code))

        steps = [KEY, {"name": "second", "await": {"data": 2}}]
        report = self.load(self.serve(Double), *self.scenario(steps), "-c", 2, "-d", "500ms")
        self.assertEqual(step(report, "second")["actions"]["answered"], 2)

    def test_a_late_answer_is_not_credited_to_the_next_step(self):
        for condition in ({"data": 1}, {"memory": 1, "changes": True}):
            with self.subTest(condition=condition):
                steps = [{"name": "first", "key": "a", "await": condition, "timeout": "500ms"},
                         {"name": "second", "key": "b", "await": condition}]
                report = self.load(self.serve(LateOnce), *self.scenario(steps),
                                   "-c", 1, "-d", "1s", status=1)
                self.assertEqual(step(report, "first")["actions"]["timed_out"], 1)
                self.assertGreaterEqual(step(report, "second")["send_latency_ms"]["min"], 400)

    def test_a_client_recovers_from_a_dropped_answer(self):
        class Forgetful(Greeter):
            def key(self, code):
                if len(self.keys) > 1:
                    super().key(code)

        report = self.load(self.serve(Forgetful), *self.scenario([KEY] * 6), "-c", 1,
                           "-d", "1200ms", "--timeout", "250ms", status=1)
        self.assertEqual((report["actions"]["timed_out"], report["actions"]["answered"]), (2, 4))

    def test_a_server_that_is_always_too_slow_gets_no_credit(self):
        class Tardy(Greeter):
            def key(self, code):
                self.later(0.38, super().key, code)

        report = self.load(self.serve(Tardy), *self.scenario([KEY] * 6), "-c", 1,
                           "-d", "1200ms", "--timeout", "150ms", status=1)
        self.assertGreater(report["actions"]["timed_out"], 3)
        self.assertEqual(report["actions"]["answered"], 0)

    def test_a_stall_is_charged_to_every_step_that_it_put_off(self):
        report = self.load(self.serve(Stalling), *self.scenario(keys_every("20ms")),
                           "-c", 4, "-d", "1500ms")
        self.assertGreater(report["latency_ms"]["p90"], 400)
        self.assertLess(report["send_latency_ms"]["p90"], 400)

    def test_a_required_step_ends_its_client(self):
        steps = [{"name": "login", "key": "a", "await": {"data": 9}, "required": True}, KEY]
        server = self.serve()
        report = self.load(server, *self.scenario(steps), "-c", 3, "-d", "1s",
                           "--timeout", "100ms", status=1)
        self.assertEqual((report["errors"]["timed out"], len(server.key_times())), (3, 3))

    def test_a_client_that_is_never_ready_fails_the_run(self):
        class Partial(Greeter):
            def greet(self):
                if 0 < self.number < 3:
                    super().greet()

        report = self.load(self.serve(Partial), *self.scenario(keys_every("50ms")), "-c", 3,
                           "-d", "200ms", "--timeout", "500ms", status=1)
        self.assert_errors(report, "timed out")
        self.assertGreaterEqual(step(report, "key")["actions"]["unsent"], 3)

    def test_disconnect_and_reconnect(self):
        steps = [KEY, {"disconnect": True}, {"think": "200ms"}, {"reconnect": True}, KEY]
        server = self.serve()
        report = self.load(server, *self.scenario(steps), "-c", 1, "-d", "1s")
        first, second = server.sessions
        self.assertGreater(second.began - first.began, 0.15)
        self.assertEqual((len(first.keys), len(second.keys)), (1, 1))
        self.assertEqual(step(report, "reconnect")["actions"]["answered"], 1)
        self.assert_errors(report)

    def test_a_client_that_a_step_took_offline_counts_as_reached(self):
        report = self.load(self.serve(), *self.scenario([KEY, {"disconnect": True}]), "-c", 3,
                           "--ramp", "450ms", "-d", "100ms")
        self.assertEqual(report["clients"]["peak"], 3)

    def test_a_slow_reader(self):
        class Bulky(Greeter):
            def greet(self):
                self.send(*[data(2, *range(248))] * 5, data(0, 1))

        options = self.scenario([KEY], populations=[{"name": "slow", "read_rate": 10000}])
        report = self.load(self.serve(Bulky), *options, "-c", 2, "-d", "100ms")
        self.assertGreater(report["ready_ms"]["min"], 450)

    def test_stages_go_up_and_down(self):
        stages = [{"duration": "300ms", "clients": 6}, {"duration": "300ms", "clients": 6},
                  {"duration": "200ms", "clients": 2}, {"duration": "1400ms", "clients": 2},
                  {"duration": "0", "clients": 4}, {"duration": "400ms", "clients": 4}]
        server = self.serve()
        report = self.load(server, *self.scenario(keys_every("50ms"), load={"stages": stages}))
        self.assertEqual([row["clients"] for row in report["series"]], [6, 2, 4])
        self.assertEqual((report["clients"]["sessions"], len(server.sessions)), (8, 8))
        self.assertEqual(report["actions"]["answered"], len(server.key_times()))

    def test_arrivals_come_whatever_the_server_does(self):
        server = self.serve(ChattyAndSlow)
        options = (*self.scenario([KEY]), "--arrivals", 100, "-d", "500ms")
        report = self.load(server, *options)
        self.assertEqual((report["clients"]["sessions"], len(server.sessions)), (50, 50))
        self.assertTrue(5 < report["clients"]["peak"] < 50, report["clients"])

        crowded = self.load(server, *options, "-c", 2, status=1)["clients"]
        self.assertEqual(crowded["sessions"] + crowded["dropped"], 50)
        self.assertGreater(crowded["dropped"], 30)

    def test_a_storm_loses_no_action_of_its_own_accord(self):
        storms = [{"at": "400ms", "share": 0.5}]
        server = self.serve(ChattyAndSlow)
        report = self.load(server, *self.scenario(keys_every("10ms"), load={"storms": storms}),
                           "-c", 10, "-d", "1s")
        self.assertEqual((report["clients"]["connections"], len(server.sessions)), (15, 15))
        self.assert_errors(report)

    def test_the_same_seed_gives_the_same_plan(self):
        steps = [{"times": 8, "loop": [{**KEY, "key": "'a' + random % 26"}]}]

        def keys_sent(seed, workers):
            server = self.serve()
            self.load(server, *self.scenario(steps), "-c", 4, "-d", "500ms", "--seed", seed,
                      "--workers", workers)
            return sorted([code for _, code in session.keys] for session in server.sessions)

        first = keys_sent(5, 1)
        self.assertEqual(first, keys_sent(5, 2))
        self.assertNotEqual(first, keys_sent(6, 1))
