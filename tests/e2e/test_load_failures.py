"""Against a server that goes wrong, a run ends on time, names the cause and loses no action."""

import socket
import time

from kit import CONSTANTS as K
from mock_server import NOOP, Greeter, LoadCase, Session, bind
from peer import call, packet, write_io

BRIEF = ("-d", "500ms", "--rate", 100, "--timeout", "400ms")

# Far above what a run of BRIEF takes, and far below what one that waited on its server would.
ON_TIME = 12


def greeting(*packets):
    class Greeting(Greeter):
        def greet(self):
            self.send(*packets)

    return Greeting


class Mute(Session):
    def key(self, code):
        pass


class Closing(Session):
    def accepted(self):
        self.transport.close()


class Web(Session):
    def greet(self):
        self.send(b"HTTP/1.1 400 Bad Request\r\n\r\n")


class NeverReading(Session):
    """Asks for data without end, and reads none of it."""

    def greet(self):
        self.transport.pause_reading()
        self.send(call("CALL_MAP_MEM", 1, 16000, K["DATA_MEM"] | K["MEM_32BIT"]))
        self.ask()

    def ask(self):
        if not self.transport.is_closing():
            self.send(call("CALL_SEND_DATA", 1 << 24, 16000) * 8)
            self.later(0.005, self.ask)


class Flooding(Greeter):
    """Floods its first client from the first key on, and is good to the others."""

    def key(self, code):
        if self.number > 0:
            self.send(NOOP)
        elif len(self.keys) == 1:
            self.flood()

    def flood(self):
        if not self.transport.is_closing():
            if self.transport.get_write_buffer_size() < 1 << 20:
                self.send(NOOP * 20000)
            self.later(0.001, self.flood)


class Failures(LoadCase):
    def fail_against(self, kind, *causes, clients=5, more=(), status=1):
        server = self.serve(kind)
        began = time.monotonic()
        report = self.load(server, "-c", clients, *BRIEF, *more, status=status)
        self.assertLess(time.monotonic() - began, ON_TIME)
        self.assertEqual(report["actions"]["planned"], 50)
        self.assert_errors(report, *causes)
        return server, report

    def test_no_server(self):
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            report = self.load(f"127.0.0.1:{unused.getsockname()[1]}", "-d", "1h", status=3)
        self.assert_errors(report, "connection refused")
        self.assertIn("No client could connect", self.output)

    def test_mute(self):
        _, report = self.fail_against(Mute, more=("--threshold", "p99<10s"))
        self.assertEqual(report["actions"]["timed_out"], 50)
        self.assertIsNone(report["latency_ms"])

    def test_reconnects_back_off_with_jitter(self):
        server, report = self.fail_against(Closing, "closed after accept", clients=25,
                                           more=("-d", "2s", "--rate", 25))
        self.assertEqual(report["actions"]["unsent"], 50)
        self.assertTrue(3 * 25 <= len(server.sessions) <= 7 * 25, len(server.sessions))

        # With no jitter they would come in five waves.
        self.assertGreater(len({int(session.began / 0.03) for session in server.sessions}), 12)

    def test_clients_that_are_reset_come_back_and_go_on(self):
        class DroppingAll(Greeter):
            def key(self, code):
                if not hasattr(self.server, "dropped"):
                    self.server.dropped = True
                    for session in self.server.sessions:
                        session.reset()
                self.send(NOOP)

        server, report = self.fail_against(DroppingAll, "connection reset", clients=25)
        self.assertEqual(len(server.sessions), 50)
        self.assertGreaterEqual(report["actions"]["lost"], 1)
        self.assertGreater(report["actions"]["answered"], 0)

    def test_a_lost_action_counts_against_the_percentiles(self):
        class Dropping(Greeter):
            def key(self, code):
                self.transport.close() if self.number == 0 else self.send(NOOP)

        _, report = self.fail_against(Dropping, "closed by server", clients=50,
                                      more=("--timeout", "9s"))
        self.assertEqual((report["actions"]["lost"], report["clients"]["failed"]), (1, 1))
        self.assertGreaterEqual(report["latency_ms"]["p99"], 9000)

    def test_another_protocol(self):
        self.fail_against(Web, "malformed packet")
        self.assertIn("HTTP/1.1 400 Bad Request", self.output)

    def test_broken_framing(self):
        self.fail_against(greeting(bytes([K["CMD_CALL"], 0, 0, 1])), "malformed packet")

    def test_a_fatal_exception(self):
        bad_read = call("CALL_SEND_DATA", 0x7F000000, 1)
        _, report = self.fail_against(greeting(bad_read, bad_read), "fatal exception")
        self.assertEqual(report["errors"]["fatal exception"], 5)
        self.assertEqual(report["actions"]["unsent"], 50)

    def test_never_reading(self):
        _, report = self.fail_against(NeverReading, "timed out", clients=2)
        self.assertIn("stopped reading", self.output)
        self.assertGreater(report["actions"]["planned"], report["actions"]["answered"])

    def test_a_server_that_takes_too_much_memory(self):
        large = call("CALL_MAP_MEM", 1, 100000, K["DATA_MEM"] | K["MEM_32BIT"])
        self.fail_against(greeting(large), "budget passed", more=("--memory-budget", 100))
        self.assertIn("memory budget", self.output)

    def test_a_flood_on_one_client_does_not_starve_the_rest(self):
        _, report = self.fail_against(Flooding, more=("--timeout", "3s"), status=0)
        self.assertEqual(report["actions"]["answered"], 50)
        self.assertGreater(report["packets_unasked"], 20000)

    def endless_loop(self):
        return (self.assemble("spin:\nadd r16, 1\nbra spin\n"), write_io("IO_MAXCYCLES", 0),
                packet("CMD_CALL", 0, 0))

    def test_an_endless_loop_ends_only_its_own_client(self):
        loop = self.endless_loop()

        class Looping(Session):
            def greet(self):
                self.send(*loop if self.number == 0 else [NOOP])

        _, report = self.fail_against(Looping, "budget passed",
                                      more=("--work-budget", 1000000, "--timeout", "1s"))
        self.assertEqual(report["actions"]["answered"], 40)

    def test_an_endless_loop_on_every_client(self):
        code, unlimited, _ = self.endless_loop()
        _, report = self.fail_against(greeting(code, unlimited, bind("VEC_VBLANK", 0)),
                                      "budget passed", clients=900)
        self.assertGreater(report["vm"]["opcodes"], 9000000)
