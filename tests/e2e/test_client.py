"""`swimtest client`, against servers that the tests play."""

import os
import select
import signal
import socket
import struct
import subprocess

import kit
from kit import CONSTANTS as K
from peer import MAGIC, NATIVE, PATIENCE, Peer, call, echo, first_pixel, packet, write_io

QUIT = write_io("IO_NETSTATE", K["NS_QUIT"])
PAINT = call("CALL_CLEAR_AREA", 0, 0, 8, 8, 0x336699)
SMALL_BUFFER = 4096


class ClientCase(kit.Case):
    def bind(self, host="127.0.0.1"):
        listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
        self.addCleanup(listener.close)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, SMALL_BUFFER)
        listener.settimeout(PATIENCE)
        listener.bind((host, 0))
        return listener

    def listen(self, host="127.0.0.1"):
        listener = self.bind(host)
        listener.listen()
        return listener

    def launch(self, listener, *options, host="127.0.0.1", **more):
        target = f"{host}:{listener.getsockname()[1]}"
        return self.start(kit.SWIMTEST, "client", target, *options, **more)

    def accept(self, listener):
        peer = Peer(listener.accept()[0])
        self.addCleanup(peer.close)
        cmd, _, peer.features = peer.receive()
        self.assertEqual(cmd, K["CMD_FEATURES"])
        return peer

    def connected(self, *options, **more):
        self.listener = self.listen()
        client = self.launch(self.listener, *options, **more)
        return client, self.accept(self.listener)

    def barrier(self, peer, *packets):
        peer.send(*packets, echo(77))
        self.assertEqual(peer.receive_words(), (K["CMD_EVENT"], 200, 77))

    def assert_exits(self, client, status, message=""):
        output, errors = client.communicate(timeout=PATIENCE)
        self.assertEqual(client.returncode, status, errors)
        self.assertIn(message, errors)
        return output


class Connection(ClientCase):
    def test_it_waits_for_a_server_that_starts_late(self):
        listener = self.bind()
        client = self.launch(listener, "--connect-timeout", "1m")
        with self.assertRaises(subprocess.TimeoutExpired):
            client.wait(0.2)
        listener.listen()
        self.accept(listener).send(QUIT)
        self.assert_exits(client, 0)

    def test_no_server_is_exit_3_and_leaves_an_old_screenshot(self):
        old = self.write("old.png", "old")
        for option in ("--connect-timeout", "--duration"):
            client = self.launch(self.bind(), option, "50ms", "--screenshot", old)
            self.assert_exits(client, 3, "cannot connect to 127.0.0.1:")
        self.assertEqual(old.read_text(), "old")

    def test_a_host_name(self):
        listener = self.listen()
        self.launch(listener, host="localhost")
        self.barrier(self.accept(listener))

    def test_ipv6(self):
        try:
            listener = self.listen("::1")
        except OSError:
            self.skipTest("this machine has no IPv6 loopback")
        self.launch(listener, host="[::1]")
        self.barrier(self.accept(listener))

    def test_it_comes_back_after_a_close_a_reset_and_bad_framing(self):
        _, peer = self.connected()
        peer.close()
        peer = self.accept(self.listener)
        peer.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        peer.close()
        self.accept(self.listener).send(bytes([K["CMD_CALL"], 0, 0, 3]))
        self.barrier(self.accept(self.listener))

    def test_a_server_that_only_closes_is_not_hammered(self):
        listener = self.listen()
        client = self.launch(listener, "--duration", "500ms")
        count = 0
        while listener in select.select([listener, client.stdout], [], [], PATIENCE)[0]:
            listener.accept()[0].close()
            count += 1
        self.assertIn(count, range(1, 10))

    def test_a_redirect_within_loopback_is_followed(self):
        _, peer = self.connected()
        other = self.listen("127.0.0.2")
        peer.send(write_io("IO_SERVERIP", 0x7F000002),
                  write_io("IO_SERVERPORT", other.getsockname()[1]))
        peer.close()
        self.barrier(self.accept(other))

    def test_a_redirect_to_no_port_is_refused(self):
        client, peer = self.connected()
        peer.send(write_io("IO_SERVERPORT", 0x10000 + self.listener.getsockname()[1]))
        peer.close()
        self.assert_exits(client, 3, "which does not exist")

    def test_its_last_packets_survive_input_that_it_never_read(self):
        client, peer = self.connected()
        words = 100000
        peer.send(call("CALL_MAP_MEM", 1, words, K["DATA_MEM"] | K["MEM_32BIT"]),
                  call("CALL_SEND_DATA", 1 << 24, words), QUIT, call("CALL_NOOP") * 50000)
        sizes = [len(payload) - 4 for _, _, payload in iter(peer.receive, None)]
        self.assertEqual(sum(sizes), 4 * words)
        self.assert_exits(client, 0)

    def test_frames_keep_to_the_rate_asked(self):
        _, peer = self.connected("--fps", 10)
        peer.send(packet("CMD_DATA", K["VECTOR_MEM"], K["VEC_VBLANK"],
                         NATIVE | K["CALL_SEND_EVENT"]))
        timers = [peer.receive_words()[2] for _ in range(5)]
        # Four periods, less one by which the first frame may have been late.
        self.assertGreaterEqual(timers[-1] - timers[0], 300000)

    def test_a_timer_wakes_an_idle_client(self):
        _, peer = self.connected()
        peer.send(write_io("IO_TIMER", 0), write_io("IO_TIMER_TRIGGER", 50000))
        _, event, timer, *_ = peer.receive_words()
        self.assertEqual(event, K["VEC_TIMER"])
        self.assertGreaterEqual(timer, 50000)


class Endings(ClientCase):
    def test_the_end_of_the_duration_is_exit_0(self):
        client, peer = self.connected("--duration", "500ms")
        self.assertIsNone(peer.receive())
        self.assert_exits(client, 0)

    def test_a_fatal_exception_is_named(self):
        client, peer = self.connected()
        peer.send(call("CALL_MEMSET", 0x05000001, 0, 1) * 2)
        self.assert_exits(client, 1, "EXCP_MEM_WRITE at pc 0x0, in CALL_MEMSET, address 0x05000001")

    def test_a_passed_work_budget_is_named(self):
        client, peer = self.connected("--work-budget", 1000)
        peer.send(packet("CMD_DATA", K["PROGRAM_MEM"], 0, K["OP_BRAB"] << 24 | 1),
                  packet("CMD_CALL", 0, 0))
        self.assert_exits(client, 1, "--work-budget")

    def test_a_passed_memory_budget_is_named(self):
        client, peer = self.connected("--memory-budget", 64)
        peer.send(call("CALL_MAP_MEM", 1, 20000, K["DATA_MEM"] | K["MEM_32BIT"]))
        self.assert_exits(client, 1, "--memory-budget")

    def test_ctrl_c_writes_the_screenshot(self):
        client, peer = self.connected("--screenshot", "screen.png")
        self.barrier(peer, PAINT)
        client.send_signal(signal.SIGINT)
        self.assert_exits(client, 130)
        self.assertEqual(first_pixel(self.folder / "screen.png"), 0x336699)

    def test_the_screenshot_is_from_before_the_reset_that_ends_a_connection(self):
        for ending in (None, write_io("IO_NETSTATE", K["NS_CONNECTING"])):
            client, peer = self.connected("--screenshot", "screen.png")
            self.barrier(peer, PAINT)
            peer.send(ending) if ending else peer.close()
            self.accept(self.listener)
            client.terminate()
            self.assert_exits(client, 130)
            self.assertEqual(first_pixel(self.folder / "screen.png"), 0x336699)
            os.remove(self.folder / "screen.png")


class Options(ClientCase):
    def test_another_device(self):
        _, peer = self.connected("--endian", "big", "--feature", "screen_width=0x1234")
        self.assertEqual(peer.features[:4], struct.pack(">I", MAGIC))
        self.assertIn(bytes([K["FV_SCREEN_WIDTH"], 0x12, 0x34]), peer.features)
        _, lesser = self.connected("--without", "eu", "--without", "FV_STACK_SIZE")
        self.assertEqual(len(peer.features) - len(lesser.features), 1 + 5)

    def test_the_trace_decodes_both_ways_and_debug_text_stays_text(self):
        client, peer = self.connected("--trace")
        self.barrier(peer, call("CALL_MAP_MEM", 1, 16, K["DATA_MEM"] | K["MEM_8BIT"]),
                     packet("CMD_DATA", K["DATA_MEM"], 1 << 24, tail=b"hi\x1b[2J"),
                     call("CALL_DEBUG_PRINT", 1 << 24))
        peer.send(QUIT)
        trace = self.assert_exits(client, 0, "debug: hi\\x1B[2J")
        self.assertRegex(trace, r"(?s)connected.*-> .*FEATURES.*<- .*CALL_MAP_MEM.*disconnected")

    def test_bad_usage_is_exit_2(self):
        target = f"127.0.0.1:{self.bind().getsockname()[1]}"
        for options, message in [
            (["--endian", "middle"], "neither little nor big"),
            (["--without", "scren"], "did you mean SCREEN?"),
            (["--without", "screen", "--screenshot", "s.png"], "no screen"),
            (["--screenshot", "missing/s.png"], "missing/s.png"),
            (["--resources", self.write("file", "")], "file"),
            (["--fps", 0], "--fps"),
        ]:
            self.assertIn(message, self.swimtest("client", target, *options, status=2).stderr)


class Input(ClientCase):
    def events(self, peer, count):
        return [(words[1], *words[3:]) for words in (peer.receive_words() for _ in range(count))]

    def test_lines_become_events_in_any_encoding(self):
        key, click = K["VEC_KEYPRESS"], K["VEC_SCREENCLICK"]
        for encoding in ("utf-8-sig", "utf-16", "latin-1"):
            script = "key é\r\n\r\nclick 10 20\r\nexternal 1 2 3\r\nquit".encode(encoding)
            with self.write("script", script).open() as lines:
                client, peer = self.connected("--input", stdin=lines)
            self.assertEqual(self.events(peer, 5), [
                (key, 0xE9, 1, 0), (key, 0xE9, 0, 0), (click, 10, 20, 1), (click, 10, 20, 0),
                (K["VEC_EXTERNAL"], 1, 2, 3)])
            self.assert_exits(client, 0)

    def test_text_and_until_wait_for_the_server(self):
        client, peer = self.connected("--input", stdin=subprocess.PIPE)
        print("text hi there\nuntil 5 9\nwait 1ms\npress a", file=client.stdin, flush=True)
        self.barrier(peer, call("CALL_MAP_MEM", 1, 16, K["DATA_MEM"] | K["MEM_8BIT"]))
        peer.send(call("CALL_ENTER_LINEMODE", 1 << 24, 16, 0, K["INP_TEXT"]))
        self.assertEqual(peer.receive()[1], K["VEC_TEXTLINE"])
        peer.send(call("CALL_SEND_DATA", 1 << 24, 9))
        self.assertEqual(peer.receive()[2][4:], b"hi there\0")
        self.barrier(peer)
        peer.send(packet("CMD_DATA", K["DATA_MEM"], 5, 9))
        self.assertEqual(self.events(peer, 1), [(K["VEC_KEYPRESS"], ord("a"), 1, 0)])

    def test_a_mistake_in_a_script_ends_the_run(self):
        client, _ = self.connected("--input", stdin=subprocess.PIPE)
        print("\nclik 1 2", file=client.stdin, flush=True)
        self.assert_exits(client, 2, 'standard input:2: unknown action "clik"')

    def test_a_person_at_a_terminal_can_try_again(self):
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        client, _ = self.connected("--input", stdin=terminal)
        os.write(keyboard, b"clik 1 2\ntext early\nquit\n")
        self.assert_exits(client, 0, "standard input:2: the server has not asked for text")
