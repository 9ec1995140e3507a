"""IO_TIMER and its trigger."""

import time

from .sides import Sides
from .words import MASK, TOP_BIT

BEFORE_WRAP_US = 200_000


class Timer:
    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self.offset = -self.clock() - (BEFORE_WRAP_US if sides.clock == "near-wrap" else 0)
        self.trigger = 0
        self.armed = False
        self.last_seen = self.now()

    def clock(self) -> int:
        tick = 1000 if self.sides.clock == "milliseconds" else 1
        return time.monotonic_ns() // 1000 // tick * tick

    def now(self) -> int:
        return (self.clock() + self.offset) & MASK

    def set(self, value: int) -> None:
        self.offset = value - self.clock()
        if self.sides.timer_arming == "crossing":
            self.last_seen = value
        if self.sides.timer_arming == "either-write":
            self.armed = not reached(value, self.trigger)

    def set_trigger(self, value: int) -> None:
        self.trigger = value
        self.armed = not (self.sides.timer_behind and reached(self.last_seen, value)
                          and reached(self.now(), value))

    def fires(self) -> bool:
        before, self.last_seen = self.last_seen, self.now()
        if self.sides.timer_arming == "crossing":
            return 0 < (self.trigger - before) & MASK <= (self.last_seen - before) & MASK
        due = self.armed and reached(self.last_seen, self.trigger)
        self.armed &= not due
        return due


def reached(now: int, trigger: int) -> bool:
    return (now - trigger) & MASK <= TOP_BIT
