"""Many clients whose sockets are ready at once, and so are read and written in batches."""

from kit import CONSTANTS as K
from mock_server import Greeter, LoadCase, data, step
from peer import call, packet, write_io

CLIENTS = 100


class InUnison(Greeter):
    """Holds its answers back until every client has sent a key."""

    def key(self, code):
        if len(self.server.key_times()) % CLIENTS == 0:
            for session in self.server.sessions:
                session.send(session.answer(session.keys[-1][1]))


class Batches(LoadCase):
    def test_each_client_gets_its_own_bytes_and_sends_its_own(self):
        class Personal(InUnison):
            def greet(self):
                self.echoes = []
                super().greet()

            def answer(self, code):
                self.sent = [self.number << 16 | len(self.keys) << 8 | i for i in range(200)]
                return (data(8, *self.sent) * (1 + self.number % 30) + data(1, code)
                        + call("CALL_SEND_DATA", 8, 200))

            def dispatch(self, cmd, param, payload):
                if cmd == K["CMD_DATA"]:
                    self.echoes.append(payload == data(8, *self.sent)[4:])
                super().dispatch(cmd, param, payload)

        server = self.serve(Personal)
        steps = [{"name": "key", "key": "a", "await": {"data": 1}}, {"think": "200ms"}] * 3
        report = self.load(server, *self.scenario(steps), "-c", CLIENTS, "-d", "3s")
        self.assert_errors(report)
        self.assertEqual(step(report, "key")["actions"]["answered"], 3 * CLIENTS)
        self.assertEqual([session.echoes for session in server.sessions], [[True] * 3] * CLIENTS)
        self.assertEqual((report["traffic"]["bytes_sent"], report["traffic"]["bytes_received"]),
                         (server.counts["bytes_in"], server.counts["bytes_out"]))

    def test_an_answer_that_came_in_time_is_no_timeout_however_long_others_run(self):
        code = self.assemble("move r1, 4000000\nspin:\ndbgt r1, 1, spin\nret\n")

        class Laborious(InUnison):
            def greet(self):
                self.send(code, write_io("IO_MAXCYCLES", 0), data(0, 1))

            def answer(self, _):
                return packet("CMD_CALL", 0, 0) + data(1, 1)

        steps = [{"name": "key", "key": "a", "await": {"data": 1}, "timeout": "1s"}]
        # The run's own timeout gives a slow machine the time to finish all of the code.
        report = self.load(self.serve(Laborious), *self.scenario(steps), "-c", CLIENTS, "-d", "1s",
                           "--timeout", "40s")
        self.assertEqual((report["actions"]["answered"], report["actions"]["timed_out"]),
                         (CLIENTS, 0))
