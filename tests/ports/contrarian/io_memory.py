"""The IO registers."""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from .areas import Area
from .faults import Fault, object_to
from .memory import IO_BANK, OFFSET_BITS, READ, WRITE
from .profile import Profile
from .timer import Timer
from .words import JUNK, MASK

APP_ID_WORDS = 4
SRAM_WORDS = 8
CYCLE_LIMIT = 1_000_000
FIRST_CYCLE_LIMIT = {"": CYCLE_LIMIT, "lower": 50_000, "highest": 0x7FFFFFFF}
OUTLAST_RESET = ["IO_APPID", "IO_TIMER", "IO_TIMER_TRIGGER", "IO_SERVERIP", "IO_SERVERPORT",
                 "IO_NETSTATE", "IO_SRAM", "IO_BYTESSENT", "IO_BYTESRECV"]
INPUTS = ["IO_GAMEPAD", "IO_POINTERX", "IO_POINTERY", "IO_POINTERBTN", "IO_LATENCY"]


class IoMemory(Area):
    """Indexing by name is the client's own access, with none of the effects of a write."""

    def __init__(self, profile: Profile, on_netstate: Callable[[int], None]) -> None:
        self.profile = profile
        self.sides = profile.sides
        self.const = profile.const
        self.on_netstate = on_netstate
        self.timer = Timer(self.sides)
        self.names = {
            offset + word: name
            for name, offset in self.const.items() if name.startswith("IO_") and name != "IO_MEM"
            for word in range({"IO_APPID": APP_ID_WORDS, "IO_SRAM": SRAM_WORDS}.get(name, 1))
        }
        self.cells = [0] * (max(self.names) + 1)
        self.server_is_writing = False
        self.set_defaults()
        if self.sides.first_sram:
            self.fill("IO_SRAM", JUNK)

    def __getitem__(self, name: str) -> int:
        return self.cells[self.const[name]]

    def __setitem__(self, name: str, value: int) -> None:
        self.cells[self.const[name]] = value & MASK

    def fill(self, name: str, value: int) -> None:
        for offset, its_name in self.names.items():
            if its_name == name:
                self.cells[offset] = value

    def app_id(self) -> tuple[int, ...]:
        return tuple(self.read(self.const["IO_APPID"], APP_ID_WORDS))

    def set_defaults(self) -> None:
        self["IO_MAXCYCLES"] = FIRST_CYCLE_LIMIT[self.sides.first_cycle_limit]
        self["IO_CLIPX1"] = self.profile.value("FV_SCREEN_WIDTH")
        self["IO_CLIPY1"] = self.profile.value("FV_SCREEN_HEIGHT")
        self["IO_XDIVIDER"] = self["IO_YDIVIDER"] = 1

    def reset(self) -> None:
        if not self.sides.reset_timer:
            self.timer.clear()
        if self.sides.reset_io == "kept":
            return
        kept = OUTLAST_RESET + (["IO_CYCLES"] if self.sides.cycle_counter else [])
        for offset, name in self.names.items():
            if name not in kept:
                self.cells[offset] = 0
        self.set_defaults()
        if self.sides.reset_io == "more":
            self.fill("IO_APPID", 0)
            self.timer.set(0)

    @contextmanager
    def written_by_server(self, trusted: bool) -> Iterator[None]:
        before, self.server_is_writing = self.server_is_writing, trusted
        try:
            yield
        finally:
            self.server_is_writing = before

    def size(self) -> int:
        return len(self.cells)

    def read(self, offset: int, count: int) -> list[int]:
        for each in range(offset, offset + count):
            self.check_exists(each, READ)
        self["IO_TIMER"] = self.timer.now()
        self["IO_TIMER_TRIGGER"] = self.timer.trigger
        if self.sides.cycle_counter == "unavailable":
            self["IO_CYCLES"] = 0
        if self.sides.latency:
            self["IO_LATENCY"] = random.randrange(3)
        return self.cells[offset:offset + count]

    def write(self, offset: int, values: Sequence[int]) -> None:
        offsets = range(offset, offset + len(values))
        if not self.sides.partial_access:
            for each in offsets:
                self.may_write(each)
        for each, value in zip(offsets, values):
            if self.may_write(each):
                self.write_one(each, value)

    def check_exists(self, offset: int, exception: str) -> None:
        if self.sides.io_gaps and offset not in self.names:
            raise Fault(exception, IO_BANK << OFFSET_BITS | offset)

    def may_write(self, offset: int) -> bool:
        self.check_exists(offset, WRITE)
        name = self.names.get(offset)
        if name == "IO_APPID" and not self.server_is_writing:
            object_to(self.sides.app_id_write, WRITE, IO_BANK << OFFSET_BITS | offset)
            return False
        return not (self.sides.input_registers and name in INPUTS)

    def write_one(self, offset: int, value: int) -> None:
        name = self.names.get(offset)
        if name == "IO_TIMER":
            self.timer.set(value)
        elif name == "IO_TIMER_TRIGGER":
            self.timer.set_trigger(value)
        elif name == "IO_NETSTATE":
            self.on_netstate(value)
        else:
            self.cells[offset] = value
