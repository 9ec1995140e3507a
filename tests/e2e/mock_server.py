"""Servers with known behaviour, on loopback, and a test case that loads them."""

import asyncio
import collections
import json
import socket
import struct
import threading
import time

import kit
from kit import CONSTANTS as K
from peer import PATIENCE, call, packet

NOOP = call("CALL_NOOP")


def data(offset, *words):
    return packet("CMD_DATA", K["DATA_MEM"], offset, *words)


def bind(event, target):
    return packet("CMD_DATA", K["VECTOR_MEM"], K[event], target)


class Session(asyncio.Protocol):
    """One connection. As it stands, it says nothing at first and answers each key at once."""

    def __init__(self, server):
        self.server = server
        self.pending = b""
        self.keys = []  # (time, code)

    def connection_made(self, transport):
        self.transport = transport
        self.number = len(self.server.sessions)
        self.began, self.ended = time.monotonic(), None
        self.source = transport.get_extra_info("peername")
        self.server.sessions.append(self)
        self.accepted()

    def connection_lost(self, error):
        self.ended = time.monotonic()

    def data_received(self, chunk):
        self.server.counts["bytes_in"] += len(chunk)
        self.pending += chunk
        while len(self.pending) >= 4 and not self.transport.is_closing():
            cmd, param, size = struct.unpack_from(">BBH", self.pending)
            if len(self.pending) < size:
                break
            payload, self.pending = self.pending[4:size], self.pending[size:]
            self.server.counts["packets_in"] += 1
            self.dispatch(cmd, param, payload)

    def dispatch(self, cmd, param, payload):
        if cmd == K["CMD_FEATURES"]:
            self.features = payload
            self.greet()
        elif cmd == K["CMD_EVENT"]:
            words = struct.unpack(f"<{len(payload) // 4}I", payload)
            if param != K["VEC_KEYPRESS"]:
                self.event(param, words)
                return
            self.keys.append((time.monotonic(), words[1]))
            self.server.first_key = self.server.first_key or time.monotonic()
            self.key(words[1])
            self.server.keyed.set()

    def send(self, *packets):
        if not self.transport.is_closing():
            self.server.counts["packets_out"] += len(packets)
            self.server.counts["bytes_out"] += sum(map(len, packets))
            self.transport.write(b"".join(packets))

    def later(self, delay, action, *arguments):
        self.server.loop.call_later(delay, action, *arguments)

    def reset(self):
        linger = struct.pack("ii", 1, 0)
        self.transport.get_extra_info("socket").setsockopt(
            socket.SOL_SOCKET, socket.SO_LINGER, linger)
        self.transport.abort()

    def accepted(self):
        pass

    def greet(self):
        pass

    def event(self, number, words):
        pass

    def key(self, code):
        self.send(NOOP)


class Greeter(Session):
    """Sets word 0 to 1 as its set-up, and answers a key by writing its code to word 1."""

    def greet(self):
        self.send(data(0, 1))

    def key(self, code):
        self.send(data(1, code))


class Server:
    """Runs sessions of one kind on a thread of its own."""

    def __init__(self, kind, host):
        self.sessions = []
        self.counts = collections.Counter()
        self.first_key = None
        self.keyed = threading.Event()
        self.loop = asyncio.new_event_loop()
        self.listener = self.loop.run_until_complete(
            self.loop.create_server(lambda: kind(self), host, 0, backlog=4096))
        self.port = self.listener.sockets[0].getsockname()[1]
        self.address = f"[{host}]:{self.port}" if ":" in host else f"{host}:{self.port}"
        self.thread = threading.Thread(target=self.loop.run_forever)
        self.thread.start()

    def key_times(self):
        return sorted(at for session in self.sessions for at, _ in session.keys)

    def close(self):
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
        self.listener.close()
        self.loop.run_until_complete(asyncio.sleep(0.01))
        for session in self.sessions:
            session.transport.abort()
        self.loop.run_until_complete(asyncio.sleep(0))
        self.loop.close()


class LoadCase(kit.Case):
    def serve(self, kind=Greeter, host="127.0.0.1"):
        server = Server(kind, host)
        self.addCleanup(server.close)
        return server

    def scenario(self, steps, **more):
        """The options for a scenario against a Greeter."""
        content = {"format": 1, "ready": {"memory": 0, "equals": 1}, "steps": steps, **more}
        return "--scenario", self.write("scenario.json", content)

    def assemble(self, source):
        """A packet that puts the code at the start of program memory."""
        words = self.swimtest("asm", self.write("code.asm", source), "--hex").stdout.split()
        return packet("CMD_DATA", K["PROGRAM_MEM"], 0, *(int(word, 16) for word in words))

    def launch(self, target, *arguments, **options):
        return self.start(kit.SWIMTEST, "load", getattr(target, "address", target), *arguments,
                          "--json", "report.json", **options)

    def finish(self, process, status):
        """The report of a launched run, whose accounts must balance. A busy machine may stall any
        run, which then rightly exits with 3, so a test about that checks `saturated` itself."""
        out, err = process.communicate(timeout=2 * PATIENCE)
        self.output = out + err
        self.assertTrue((self.folder / "report.json").exists(), self.output)
        report = self.read_json("report.json")
        allowed = (status, 3) if report["generator"]["saturated"] else (status,)
        self.assertIn(process.returncode, allowed, self.output)
        self.assertEqual(report["passed"], process.returncode == 0)
        self.check_accounts(report)
        return report

    def load(self, target, *arguments, status=0, **options):
        return self.finish(self.launch(target, *arguments, **options), status)

    def check_accounts(self, report):
        actions = report["actions"]
        self.assertEqual(actions["planned"], actions["sent"] + actions["unsent"], actions)
        self.assertEqual(
            actions["sent"], actions["answered"] + actions["timed_out"] + actions["lost"], actions)
        for name, total in actions.items():
            self.assertEqual(sum(row[name] for row in report["series"]), total, name)

    def assert_errors(self, report, *causes):
        seen = {cause for cause, count in report["errors"].items() if count}
        self.assertEqual(seen, set(causes), json.dumps(report["errors"]))


def step(report, name):
    return next(each for each in report["steps"] if each["name"] == name)
