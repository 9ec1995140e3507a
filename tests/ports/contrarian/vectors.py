"""The vector table."""

from collections.abc import Sequence

from .areas import Cells
from .profile import Profile
from .words import TOP_BIT

ENTRIES = 256


class Vectors(Cells):
    def __init__(self, profile: Profile) -> None:
        super().__init__(ENTRIES)
        self.const = profile.const
        self.sides = profile.sides
        self.noop = TOP_BIT | self.const["CALL_NOOP"]
        self.first = self.first_table()
        self.restore()

    def first_table(self) -> list[int]:
        side, const = self.sides.first_vectors, self.const
        send = TOP_BIT | const["CALL_SEND_EVENT"]
        table = [{"send-event": send, "zeroed": 0}.get(side, self.noop)] * ENTRIES
        for name, number in const.items():
            if name.startswith("CALL_") and not side and number < ENTRIES:
                table[number] = TOP_BIT | number
        for name, number in const.items():
            if name.startswith("VEC_"):
                table[number] = self.noop if side == "noop" else send
        table[const["VEC_KEYPRESS"]] = table[const["VEC_SCREENCLICK"]] = send
        table[const["VEC_VBLANK"]] = self.noop
        table[const["VEC_NETSTATE"]] = send if side == "send-event" else self.noop
        return table

    def restore(self) -> None:
        self.cells[:] = self.first
        self.netstate_written = False

    def clear(self) -> None:
        self.restore()
        if self.sides.reset_vectors:
            self.fill(self.noop if self.sides.reset_vectors == "noop" else 0)

    def write(self, offset: int, values: Sequence[int]) -> None:
        super().write(offset, values)
        self.netstate_written |= offset <= self.const["VEC_NETSTATE"] < offset + len(values)

    def netstate_overridden(self) -> bool:
        index = self.const["VEC_NETSTATE"]
        if self.sides.netstate_override == "any-write":
            return self.netstate_written
        if self.sides.netstate_override == "code-only":
            return not self.cells[index] & TOP_BIT
        return self.cells[index] != self.first[index]
