"""How a run finds its server, and tells that server's set-up from its answers."""

import ipaddress
import socket
import unittest

from kit import CONSTANTS as K
from mock_server import NOOP, Greeter, LoadCase, Session, bind, data
from peer import echo, packet, write_io

BRIEF = ("-d", "200ms", "--rate", 100)


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


class Elaborate(Session):
    """Sets up in three parts, 400 ms apart, and then takes 150 ms for each answer."""

    def greet(self):
        self.later(0.4, self.send, NOOP, echo(1))

    def event(self, number, words):
        self.later(0.4, self.send, echo(2) if words == (1,) else NOOP)

    def key(self, code):
        self.later(0.15, self.send, NOOP)


class Chatty(Greeter):
    def greet(self):
        if not self.transport.is_closing():
            self.send(NOOP)
            self.later(0.02, self.greet)


def redirecting(host, port):
    class Redirecting(Session):
        def greet(self):
            self.send(write_io("IO_SERVERIP", int(ipaddress.ip_address(host))),
                      write_io("IO_SERVERPORT", port))
            self.transport.close()

    return Redirecting


class Setup(LoadCase):
    def test_a_server_that_only_answers_keys(self):
        report = self.load(self.serve(Session), "-c", 5, *BRIEF)
        self.assertEqual(report["actions"]["answered"], 20)
        self.assertLess(report["latency_ms"]["p50"], 300)
        self.assertIsNone(report["first_packet_ms"])

    def test_set_up_packets_are_not_answers(self):
        report = self.load(self.serve(Elaborate), "-c", 5, *BRIEF)
        self.assertGreaterEqual(report["latency_ms"]["min"], 150)
        self.assertGreaterEqual(report["first_packet_ms"]["min"], 400)
        self.assertGreaterEqual(report["ready_ms"]["min"], 1200)
        self.assertLess(report["connect_ms"]["min"], 400)
        self.assertEqual(report["packets_unasked"], 0)

    def test_unasked_packets_give_a_warning(self):
        self.load(self.serve(Chatty), "-c", 3, "-d", "200ms", "--rate", "max")
        self.assertIn("needs a scenario", self.output)

    def test_frames_and_exceptions_of_the_servers_code_are_counted(self):
        code = self.assemble("add r16, 1\nblt r16, 5, .done\nload [r20], r17\n.done\nret\n")
        bad_address = 0x7F000000

        class Faulty(Greeter):
            def greet(self):
                self.send(code, packet("CMD_DATA", K["REGISTER_MEM"], 20, bad_address),
                          bind("VEC_VBLANK", 0))

        report = self.load(self.serve(Faulty), "-c", 4, *BRIEF)
        self.assertEqual((report["vm"]["frames"], report["vm"]["exceptions"]), (4 * 5, 4))
        self.assertGreaterEqual(report["vm"]["opcodes"], 4 * 14)
        [site] = report["exceptions"]
        self.assertEqual((site["kind"], site["address"], site["count"]),
                         ("EXCP_MEM_READ", bad_address, 4))

    def test_an_idle_client_wakes_for_its_timer(self):
        class Timed(Greeter):
            def greet(self):
                self.fired = []
                self.send(write_io("IO_TIMER", 0), write_io("IO_TIMER_TRIGGER", 200000))

            def event(self, number, words):
                self.fired.append((number, words[0] >= 200000))

        server = self.serve(Timed)
        self.load(server, "-c", 100, *BRIEF)
        for session in server.sessions:
            self.assertEqual(session.fired, [(K["VEC_TIMER"], True)])

    def test_every_frame_is_run_or_counted_as_late(self):
        code = self.assemble("ret\n")

        class Animated(Greeter):
            def greet(self):
                self.send(code, bind("VEC_VBLANK", 0), data(0, 1))

        server = self.serve(Animated)
        populations = [{"name": "fast", "device": {"frame_rate": 50}}]
        options = self.scenario([{"think": "500ms"}], populations=populations)
        vm = self.load(server, *options, "--arrivals", 400, "-d", "1s")["vm"]

        # Half of the sessions get all their 25 frames, and the end cuts the others short.
        self.assertTrue(6000 < vm["frames"] + vm["frames_late"] < 10400, vm)

    def test_a_host_name(self):
        self.assert_errors(self.load(f"localhost:{self.serve().port}", "-c", 2, *BRIEF))

    @unittest.skipUnless(has_ipv6(), "there is no IPv6 loopback")
    def test_ipv6(self):
        report = self.load(self.serve(host="::1"), "-c", 2, *BRIEF)
        self.assertEqual(report["actions"]["answered"], 20)

    def test_clients_are_spread_over_the_sources(self):
        server = self.serve()
        self.load(server, "-c", 4, *BRIEF, "--source", "127.0.0.5", "--source", "127.0.0.6")
        self.assertEqual(sorted(session.source[0] for session in server.sessions),
                         ["127.0.0.5"] * 2 + ["127.0.0.6"] * 2)

    def test_a_redirect_within_the_host_is_followed(self):
        second = self.serve()
        report = self.load(self.serve(redirecting("127.0.0.1", second.port)), "-c", 3, *BRIEF)
        self.assertEqual((report["clients"]["redirects"], len(second.key_times())), (3, 20))
        self.assert_errors(report)

    def test_a_redirect_to_another_host_needs_leave(self):
        second = self.serve(host="127.0.0.2")
        first = self.serve(redirecting("127.0.0.2", second.port))
        report = self.load(first, "-c", 3, *BRIEF, status=1)
        self.assert_errors(report, "redirect refused")
        self.assertEqual((second.sessions, report["actions"]["unsent"]), ([], 20))
        self.assertIn("--allow-redirect 127.0.0.2", self.output)

        self.load(first, "-c", 3, *BRIEF, "--allow-redirect", "127.0.0.2")
        self.assertEqual(len(second.key_times()), 20)
