"""The built-in client behind a relay that plants one fault: faulty_port.py FAULT HOST PORT.

The faults that need a trigger go off when the server sends the word TRIGGER.
"""

import os
import select
import signal
import socket
import struct
import subprocess
import sys

from kit import CONSTANTS as K
from kit import SWIMTEST

TRIGGER = 0x7B1663B5


def go_off(fault, server):
    print("last words \x1b[31m<b>", flush=True)
    if fault == "segfault":
        os.kill(os.getpid(), signal.SIGSEGV)
    if fault == "traceback":
        raise ZeroDivisionError
    if fault == "framing":
        server.sendall(bytes([K["CMD_EVENT"], 0, 0, 2]))
    if fault == "flood":
        for _ in range(100):
            server.sendall(bytes([K["CMD_EVENT"], 0, 255, 252]) + bytes(65528))
    if fault != "close":
        signal.pause()
    sys.exit(0)


def min_as_max(packet):
    if packet[:2] != bytes([K["CMD_DATA"], K["PROGRAM_MEM"]]):
        return packet
    changed = bytearray(packet)
    changed[11::4] = [K["OP_MAX"] if top == K["OP_MIN"] else top for top in packet[11::4]]
    return bytes(changed)


def drop_display_mode(packet):
    target = struct.pack("<BBHI", K["CMD_DATA"], K["IO_MEM"], 0x0C00, K["IO_DISPLAYMODE"])
    return target + b"\1\0\0\0" if packet.startswith(target) else packet


def relay(fault, server, client):
    change = {"min": min_as_max, "display-mode": drop_display_mode}.get(fault, bytes)
    pending, greeted = b"", False
    while True:
        ready = select.select([server, client], [], [])[0][0]
        data = ready.recv(65536)
        if not data:
            return
        if ready is client:
            if fault == "byte-order" and not greeted:
                data = data[:2] + b"\0\x0c" + data[7:3:-1] + data[11:7:-1]
            greeted = True
            server.sendall(data)
            continue
        pending, out = pending + data, b""
        while len(pending) >= 4 and len(pending) >= (size := max(4, pending[2] << 8 | pending[3])):
            if struct.pack("<I", TRIGGER) in pending[:size]:
                go_off(fault, server)
            out, pending = out + change(pending[:size]), pending[size:]
        client.sendall(out)


def main(fault, host, port):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        subprocess.Popen([SWIMTEST, "client", f"127.0.0.1:{listener.getsockname()[1]}"])
        while True:
            with listener.accept()[0] as client, socket.create_connection((host, port)) as server:
                for end in client, server:
                    end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                relay(fault, server, client)


if __name__ == "__main__":
    main(*sys.argv[1:])
