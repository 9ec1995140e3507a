"""The packets that the client sends."""

from collections.abc import Sequence

from .ciphers import Session
from .io_memory import IoMemory
from .profile import Profile
from .words import JUNK, pack

HEADER = 4
# A header and an offset, and then a CryptPacket's header and padding.
DATA_OVERHEAD = 8 + 12
SMALL_SPLIT = 7


class Outbox:
    def __init__(self, profile: Profile, io: IoMemory) -> None:
        self.profile = profile
        self.sides = profile.sides
        self.const = profile.const
        self.io = io
        self.bytes = bytearray()
        self.session: Session | None = None

    def frame(self, command: str, body: bytes, param: int | None = None) -> bytes:
        if param is None:
            param = JUNK if self.sides.unused_param else 0
        size = HEADER + len(body)
        return bytes([self.const[command], param & 0xFF]) + size.to_bytes(2, "big") + body

    def send(self, command: str, body: bytes, param: int | None = None) -> None:
        if self.io["IO_NETSTATE"] != self.const["NS_CONNECTED"]:
            return
        packet = self.frame(command, body, param)
        if self.session:
            packet = self.frame("CMD_CRYPT", self.session.encrypt(packet))
        self.bytes += packet
        if not self.sides.byte_counts:
            self.io["IO_BYTESSENT"] += len(packet)

    def send_features(self) -> None:
        self.send("CMD_FEATURES", self.profile.greeting())

    def send_event(self, number: int, words: Sequence[int]) -> None:
        self.send("CMD_EVENT", self.profile.words(*words), number)

    def send_data(self, address: int, values: Sequence[int], width: int) -> None:
        if self.sides.payload:
            width = 4
        most = (self.profile.value("FV_MAX_PACKET_SIZE") - DATA_OVERHEAD) // width
        most = {"": most, "small": SMALL_SPLIT, "single": 1}[self.sides.data_split]
        for at in range(0, max(len(values), 1 if self.sides.empty_data else 0), most):
            payload = pack(values[at:at + most], width, self.profile.order)
            body = self.profile.words(address + at) + payload
            self.send("CMD_DATA", body, self.const["DATA_MEM"])
