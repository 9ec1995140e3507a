"""The socket. It connects to loopback only, wherever a server redirects it."""

import select
import socket
import sys
import time
from contextlib import suppress
from ipaddress import IPv4Address
from itertools import cycle

from . import packets
from .faults import Hangup
from .machine import Machine
from .outbox import HEADER

READ_BYTES = 1 << 20
PIECES = [1, 2, 5, 3, 61, 1, 250, 700]
LINGER_S = 1


class Link:
    def __init__(self, machine: Machine, host: IPv4Address, port: int) -> None:
        self.io = machine.io
        self.sides = machine.sides
        self.outgoing = machine.outbox.bytes
        self.largest = machine.profile.value("FV_MAX_PACKET_SIZE")
        self.default = host, port
        self.socket: socket.socket | None = None
        self.aside: socket.socket | None = None
        self.incoming = bytearray()
        self.pieces = cycle(PIECES if self.sides.writes else [READ_BYTES])

    def dial(self) -> socket.socket | None:
        host, port = self.default
        if number := self.io["IO_SERVERIP"]:
            host = IPv4Address(number.to_bytes(4, "little" if self.sides.ip_order else "big"))
        if not host.is_loopback:
            print(f"will not connect to {host}", file=sys.stderr)
            return None
        try:
            return socket.create_connection((str(host), self.io["IO_SERVERPORT"] & 0xFFFF or port))
        except OSError:
            return None

    def connect(self) -> bool:
        self.socket = self.dial()
        if self.socket and not self.sides.nagle:
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return self.socket is not None

    def send_aside(self, packet: bytes) -> None:
        """On a second connection, which lasts as long as the first."""
        self.aside = self.aside or self.dial()
        if self.aside:
            with suppress(OSError):
                self.aside.sendall(packet)

    def read(self, timeout: float) -> None:
        if not self.socket:
            time.sleep(timeout)
        elif select.select([self.socket], [], [], timeout)[0]:
            try:
                data = self.socket.recv(READ_BYTES)
            except OSError:
                data = b""
            if not data:
                raise Hangup
            self.incoming += data
            if self.sides.byte_counts:
                self.io["IO_BYTESRECV"] += len(data)

    def take(self) -> bytes | None:
        if len(self.incoming) >= HEADER and packets.size_of(self.incoming) > self.largest:
            print("a packet is larger than FV_MAX_PACKET_SIZE", file=sys.stderr)
            raise Hangup
        packet = packets.take(self.incoming)
        if packet and not self.sides.byte_counts:
            self.io["IO_BYTESRECV"] += len(packet)
        return packet

    def flush(self) -> None:
        try:
            while self.socket and self.outgoing:
                sent = self.socket.send(self.outgoing[:next(self.pieces)])
                del self.outgoing[:sent]
                if self.sides.byte_counts:
                    self.io["IO_BYTESSENT"] += sent
        except OSError as error:
            raise Hangup from error

    def close(self) -> None:
        with suppress(Hangup, OSError):
            self.flush()
            if self.socket and not self.sides.closing:
                # Unread input would turn the close into a reset.
                self.socket.shutdown(socket.SHUT_WR)
                self.socket.settimeout(LINGER_S)
                while self.socket.recv(READ_BYTES):
                    pass
        for each in (self.socket, self.aside):
            if each:
                each.close()
        self.socket = self.aside = None
        self.incoming.clear()
        self.outgoing.clear()
