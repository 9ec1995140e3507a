"""One end of a Swimmer connection, for tests that play the other side themselves."""

import socket
import struct

from kit import CONSTANTS as K
from pictures import read_png

PATIENCE = 30
NATIVE = 0x80000000
MAGIC = 0x12345678


def packet(cmd, param, *words, order="<", tail=b""):
    payload = struct.pack(f"{order}{len(words)}I", *words) + tail
    return struct.pack(">BBH", K[cmd], param, 4 + len(payload)) + payload


def call(name, *arguments):
    return packet("CMD_CALL", 0, NATIVE | K[name], *arguments)


def write_io(name, *words):
    return packet("CMD_DATA", K["IO_MEM"], K[name], *words)


def echo(number):
    """Asks the client for a user event that holds the number."""
    return call("CALL_SEND_USER_EVENT", 200, 1, number)


class Peer:
    def __init__(self, connection):
        connection.settimeout(PATIENCE)
        self.socket = connection
        self.stream = connection.makefile("rb")
        self.order = "<"

    @classmethod
    def connect(cls, address):
        host, port = address.rsplit(":", 1)
        return cls(socket.create_connection((host.strip("[]"), int(port))))

    def close(self):
        self.stream.close()
        self.socket.close()

    def send(self, *packets):
        self.socket.sendall(b"".join(packets))

    def receive(self):
        """The next packet as (cmd, param, payload), or None once the other end has closed."""
        header = self.stream.read(4)
        if not header:
            return None
        cmd, param, size = struct.unpack(">BBH", header)
        return cmd, param, self.stream.read(size - 4)

    def receive_words(self):
        cmd, param, payload = self.receive()
        return (cmd, param, *struct.unpack_from(f"{self.order}{len(payload) // 4}I", payload))


def first_pixel(path):
    """Of a screenshot, as 0xRRGGBB."""
    return read_png(path)[0][0] & 0xFFFFFF
