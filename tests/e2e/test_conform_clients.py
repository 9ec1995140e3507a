"""Clients that crash, hang, lie or never come, and devices that are waited for."""

import os
import select
import shlex
import signal
import socket
import sys

import kit
from conform_case import PASSING, TRIGGERING, ConformCase, built_in, faulty
from faulty_port import TRIGGER
from peer import MAGIC, packet
from shuffle import as_text, shuffled

GREETING = packet("CMD_FEATURES", 0, MAGIC, 1, tail=bytes([kit.CONSTANTS["FV_HAS_EU"]]))


def sending(data):
    program = ("import socket, sys; s = socket.create_connection((sys.argv[1], sys.argv[2]));"
               f"s.sendall({data!r}); s.recv(1)")
    return shlex.join([sys.executable, "-c", program]) + " {host} {port}"


class Faults(ConformCase):
    def test_a_crash_or_hang_costs_one_error(self):
        for fault, cause in [("segfault", "signal 11"), ("traceback", "crashed"),
                             ("close", "exited with status 0"), ("hang", "hung"),
                             ("framing", "SIZE"), ("flood", "floods")]:
            with self.subTest(fault):
                done = self.conform("--client", faulty(fault), "--timeout", "2s",
                                    "--connect-timeout", "60s",
                                    vectors=[{**TRIGGERING, "rulings": ["O2"]}, PASSING], status=1)
                self.assertEqual(self.verdicts, {"t/trigger": "error", "t/passing": "pass"})
                self.assertIn(cause, self.results["t/trigger"]["reason"])
                self.assertIn("last words", self.results["t/trigger"]["client_output"])
                self.assertNotIn("\x1b", done.stdout)

    def test_one_crash_in_the_basics_does_not_stop_the_run(self):
        once = f"if mkdir launched; then {sending(GREETING)}; else {built_in()}; fi"
        self.conform("--client", once, vectors=[PASSING], status=1)
        self.assertEqual(self.verdicts, {"basics/features": "error", "t/passing": "pass"})

    def test_a_crash_is_not_the_expected_close(self):
        for fault, verdict in [("close", "pass"), ("segfault", "error"), ("traceback", "error")]:
            with self.subTest(fault):
                self.conform("--client", faulty(fault), vectors=[{**TRIGGERING, "then": "exits"}],
                             status=int(verdict != "pass"))
                self.assertEqual(self.verdicts, {"t/trigger": verdict})

    def test_one_broken_opcode_is_one_suspect(self):
        toppled = [{"id": f"t/{op}", "covers": [name], "given": {"r17": 6, "r18": 3},
                    "code": ["min r16, r17, r18", f"{op} r16, r16, r17"], "expect": {"r16": value}}
                   for op, name, value in [("add", "OP_ADD3", 9), ("mul", "OP_MUL3", 18),
                                           ("or", "OP_OR3", 7), ("sub", "OP_SUB3", -3)]]
        own = {**toppled[0], "id": "t/min", "covers": ["OP_MIN"], "code": ["min r16, r17, r18"],
               "expect": {"r16": 3}}
        self.conform("--client", faulty("min"), vectors=[*toppled, own], status=1)
        self.assertEqual(list(self.verdicts.values()), ["fail"] * 5)
        self.assertEqual(self.report["suspects"], ["OP_MIN"])

    def test_a_place_that_forgets_its_value_fails_once(self):
        self.conform("--client", faulty("display-mode"), vectors=[PASSING], status=1)
        self.assertEqual(self.verdicts, {"basics/known-state": "fail", "t/passing": "pass"})
        self.assertEqual(self.report["suspects"][0], "IO_DISPLAYMODE")

    def test_failed_basics_stop_the_run_and_name_the_cause(self):
        other = self.write("other.const", as_text(shuffled(1)))
        for client, cause in [(built_in("--const", other), "wrong constants"),
                              (faulty("byte-order"), "wrong byte order"),
                              (sending(b"GET / HTTP/1.1\r\n"), "not a Swimmer client"),
                              (sending(b""), "sent no FeaturePacket")]:
            with self.subTest(cause):
                self.conform("--client", client, "--timeout", "1s", "--connect-timeout", "60s",
                             status=1)
                self.assertIn(cause, self.report["problem"])
                self.assertEqual(list(self.verdicts.values()), ["error"])
                self.assertFalse(self.report["certified"])

    def test_no_client_is_status_3(self):
        done = self.conform("--client", "echo no such device; exit 9", status=3)
        self.assertIn("status 9", done.stderr)
        self.assertIn("no such device", self.report["problem"])
        self.conform("--listen", "0", "--connect-timeout", "10ms", status=3)
        with socket.create_server(("127.0.0.1", 0)) as taken:
            self.conform("--listen", taken.getsockname()[1], status=3)


class Lifetimes(ConformCase):
    def test_no_launched_process_outlives_the_run(self):
        pause = self.write("v.json", [PASSING, {**TRIGGERING, "id": "t/slow", "pause": "60s"}])
        for number, status in [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)]:
            with self.subTest(number):
                # Each process holds the pipe open, so its end shows that all of them are gone.
                os.mkfifo(fifo := self.folder / f"alive{number}")
                alive = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
                self.addCleanup(os.close, alive)
                client = f"exec 9>{fifo}; trap '' TERM; setsid sleep 60 & {built_in()}"
                run = self.start(kit.SWIMTEST, "conform", "--client", client, "--vectors", pause,
                                 "--json", "r.json", "--trace")
                while f"{TRIGGER:X}" not in (line := run.stderr.readline()).upper():
                    self.assertNotEqual(line, "")
                run.send_signal(number)
                run.communicate(timeout=60)
                self.assertEqual(run.returncode, status)
                self.assertTrue(select.select([alive], [], [], 30)[0])
                self.assertEqual(os.read(alive, 1), b"")
                self.load_report()
                self.assertTrue(self.report["partial"])
                self.assertFalse(self.report["certified"])
                self.assertNotIn("t/slow", self.verdicts)

    def test_a_device_is_certified_and_its_resources_are_left_as_found(self):
        store = self.folder / "store"
        self.conform("--client", built_in("--resources", store), vectors=[{
            "id": "keep", "blobs": {"NAME": {"text": "scores"}}, "call": "CALL_CREATE_RESOURCE",
            "args": [0, "NAME", "NAME", 4, "RTYPE_RAW"]}])

        def stored():
            return {path: path.read_bytes() for path in store.rglob("*") if path.is_file()}

        before = stored()
        self.assertTrue(any("scores" in path.name for path in before))
        run = self.start(kit.SWIMTEST, "conform", "--listen", "0", "--json", "r.json")
        address = run.stderr.readline().split()[-1]
        socket.create_connection(("127.0.0.1", int(address.split(":")[1]))).close()
        self.start(kit.SWIMTEST, "client", address, "--resources", store)
        output = run.communicate(timeout=200)[0]
        self.load_report()
        self.assertTrue(self.report["certified"], output)
        self.assertEqual(stored(), before)
