"""`swimtest serve`, with our client, the Python port and clients that misbehave."""

import contextlib
import os
import resource
import select
import signal
import socket
import struct
import sys
import threading
import time
from pathlib import Path

import kit
from kit import CONSTANTS as K
from peer import MAGIC, PATIENCE, Peer, packet
from shuffle import as_text, shuffled

READY, KEYS, LOGGED_IN, MOVES, PLAYERS, X = 0, 1, 4, 5, 6, 8
GREETING = packet("CMD_FEATURES", 0, MAGIC, 1)
SPACE = packet("CMD_EVENT", K["VEC_KEYPRESS"], 0, ord(" "), 1, 0)


def few_files():
    resource.setrlimit(resource.RLIMIT_NOFILE, (48, 48))


class ServeCase(kit.Case):
    def serve(self, *options, **more):
        self.server = self.start(kit.SWIMTEST, "serve", "--json", "counts.json", *options, **more)
        line = self.server.stdout.readline()
        self.assertRegex(line, r"^listening on 127\.0\.0\.1:\d+$")
        self.address = line.split()[-1]

    def counts(self, status=130):
        if status == 130:
            self.server.send_signal(signal.SIGINT)
        self.output, self.errors = self.server.communicate(timeout=PATIENCE)
        self.assertEqual(self.server.returncode, status, self.errors)
        return self.read_json("counts.json")

    def workers(self):
        found = []
        for path in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if int(path.read_text().rsplit(")", 1)[1].split()[1]) == self.server.pid:
                    found.append(int(path.parent.name))
        return found

    def connect(self):
        peer = Peer.connect(self.address)
        self.addCleanup(peer.close)
        return peer

    def await_word(self, peer, address):
        """Returns the words of the next DataPacket to that address."""
        while True:
            words = peer.receive_words()
            if words[:3] == (K["CMD_DATA"], K["DATA_MEM"], address):
                return words[3:]

    def join(self):
        peer = self.connect()
        peer.send(GREETING)
        self.await_word(peer, READY)
        return peer

    def play(self, script, *options):
        return self.swimtest("client", self.address, "--input", *options, timeout=PATIENCE,
                             input=f"until {READY} 1\n{script}\nquit\n")


class Playing(ServeCase):
    def test_a_session_with_our_client_and_the_counts_of_it(self):
        self.serve()
        script = (f"text Ada\nuntil {LOGGED_IN} 1\nkey left\nuntil {MOVES} 1\nuntil {X} 8\n"
                  f"gamepad right\nuntil {X} 9\ngamepad\nuntil {KEYS} 4")
        options = "--trace", "--resources", "cache", "--feature", "gamepad", "--endian"
        traces = [self.play(script, *options, order).stdout for order in ("little", "big")]
        counts = self.counts()
        self.assertEqual([counts[name] for name in (
            "connections", "players_ready", "logins", "keys_answered", "cache_misses", "cache_hits"
        )], [2, 2, 2, 8, 1, 1])
        self.assertEqual(counts["packets_received"], "".join(traces).count(" -> "))
        self.assertRegex(self.output, r" 8 +keys answered")

    def test_every_byte_and_packet_is_counted(self):
        self.serve()
        peer = self.connect()
        peer.send(GREETING, SPACE * 1000)
        peer.socket.shutdown(socket.SHUT_WR)
        seen = list(iter(peer.receive, None))
        self.assertEqual([struct.unpack("<3I", payload) for _, _, payload in seen[-1000:]],
                         [(KEYS, count + 1, ord(" ")) for count in range(1000)])
        counts = self.counts()
        self.assertEqual(counts["packets_sent"], len(seen))
        self.assertEqual(counts["bytes_sent"], sum(4 + len(payload) for _, _, payload in seen))
        self.assertEqual(counts["bytes_received"], len(GREETING) + 1000 * len(SPACE))

    def test_players_who_come_together_meet_whatever_the_workers(self):
        self.serve("--workers", 4)
        watchers = [self.join() for _ in range(7)]
        self.play(f"until {PLAYERS} 8\nkey d\nuntil {MOVES} 1")
        for watcher in watchers:
            self.assertEqual(self.await_word(watcher, PLAYERS)[0], 8)

    def test_other_constants(self):
        self.write("own.const", as_text(shuffled(1)))
        self.serve("--const", "own.const")
        self.play(f"key a\nuntil {MOVES} 1", "--const", "own.const")
        self.assertEqual(self.counts()["moves"], 1)


class PythonPort(ServeCase):
    """The port takes no input, so the test relays its connection and adds events to it."""

    def relay(self, *options):
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)
        listener.settimeout(PATIENCE)
        self.start(sys.executable, "-B", kit.PYTHON_PORT, *listener.getsockname(), *options)
        device, server = Peer(listener.accept()[0]), self.connect()
        self.addCleanup(device.close)
        server.order = ">" if "big" in options else "<"

        def upstream():
            with contextlib.suppress(OSError, ValueError):
                while data := device.socket.recv(65536):
                    server.send(data)

        thread = threading.Thread(target=upstream)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(device.socket.shutdown, socket.SHUT_RDWR)
        return device, server

    def relay_until(self, device, server, address):
        while True:
            cmd, param, payload = server.receive()
            device.send(struct.pack(">BBH", cmd, param, 4 + len(payload)), payload)
            if (cmd, param, payload[:4]) == (
                    K["CMD_DATA"], K["DATA_MEM"], struct.pack(server.order + "I", address)):
                return

    @kit.needs_shared
    def test_it_plays_in_both_byte_orders_and_with_no_eu(self):
        self.serve()
        for options in (["--endian", "little"], ["--endian", "big"], ["--no-eu"]):
            device, server = self.relay(*options)
            self.relay_until(device, server, READY)
            for key in "ad":
                device.send(packet("CMD_EVENT", K["VEC_KEYPRESS"], ord(key), 1, 0,
                                   order=server.order))
                self.relay_until(device, server, MOVES)
        counts = self.counts()
        self.assertEqual((counts["moves"], counts["cache_misses"]), (6, 2))
        self.assertFalse(any(counts["drops"].values()), counts["drops"])


class Trouble(ServeCase):
    def test_bad_clients_are_dropped_by_name_and_others_play_on(self):
        self.serve("--workers", 1)
        bystander, stranger, deaf = self.join(), self.connect(), self.join()
        stranger.send(b"GET / HTTP/1.1\r\n\r\n")
        self.assertIsNone(stranger.receive())
        with self.assertRaises(ConnectionError):
            for _ in range(10000):
                deaf.send(SPACE * 1000)
        bystander.send(SPACE)
        self.assertEqual(self.await_word(bystander, KEYS), (1, ord(" ")))
        drops = {cause: count for cause, count in self.counts()["drops"].items() if count}
        self.assertEqual(drops, {"not a Swimmer client": 1, "slow reader": 1})

    def test_workers_are_enough_for_the_open_file_limit(self):
        self.serve("--clients", 150, preexec_fn=few_files)
        for _ in range(150):
            self.join()
        self.assertGreaterEqual(self.counts()["workers"], 4)

    def test_out_of_descriptors_it_rests_and_then_recovers(self):
        self.serve("--workers", 1, preexec_fn=few_files)
        began = time.monotonic()
        held = [self.connect() for _ in range(60)]
        late = self.connect()
        late.send(GREETING)
        self.assertEqual(select.select([late.socket], [], [], 0.2)[0], [])
        for peer in held:
            peer.close()
        self.await_word(late, READY)
        most = int((time.monotonic() - began) * 100)
        self.assertIn(self.counts()["accepts_put_off"], range(1, most))

    def test_a_dead_worker_is_reported_and_its_counts_kept(self):
        self.serve("--workers", 2)
        self.join()
        os.kill(min(self.workers()), signal.SIGKILL)
        self.assertEqual(self.counts(status=3)["players_ready"], 1)
        self.assertRegex(self.errors, r"worker \d+ died: Killed")

    def test_workers_do_not_outlive_it(self):
        self.serve("--workers", 3)
        self.assertEqual(len(self.workers()), 3)
        self.server.kill()
        # Each worker holds the pipes, so they end only when all have gone.
        self.assertEqual(self.server.communicate(timeout=PATIENCE), ("", ""))

    def test_it_stops_by_itself_and_a_taken_port_is_exit_3(self):
        self.serve("--duration", "50ms")
        self.assertEqual(self.counts(status=0)["connections"], 0)
        self.serve()
        self.assertIn("in use", self.swimtest("serve", "--listen", self.address, status=3).stderr)
        self.swimtest("serve", "--listen", "70000", status=2)
