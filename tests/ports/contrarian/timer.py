"""IO_TIMER and its trigger."""

import time

from .sides import Sides
from .words import MASK, TOP_BIT

BEFORE_WRAP_US = 200_000


def microseconds() -> int:
    return time.monotonic_ns() // 1000


class Timer:
    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self.start_frame()
        self.offset = -self.clock() - (BEFORE_WRAP_US if sides.clock == "near-wrap" else 0)
        self.last_seen = self.now()
        self.clear()

    def clear(self) -> None:
        self.trigger = 0
        self.armed = self.sides.timer_arming == "from-the-start"

    def start_frame(self) -> None:
        self.frame_start = microseconds()

    def clock(self) -> int:
        if self.sides.clock == "once-a-frame":
            return self.frame_start
        tick = 1000 if self.sides.clock == "milliseconds" else 1
        return microseconds() // tick * tick

    def now(self) -> int:
        return (self.clock() + self.offset) & MASK

    def reached(self, now: int) -> bool:
        if self.sides.timer_behind == "unsigned":
            return now >= self.trigger
        return (now - self.trigger) & MASK <= TOP_BIT

    def set(self, value: int) -> None:
        self.offset = value - self.clock()
        self.last_seen = value
        if self.sides.timer_arming == "either-write":
            self.armed = not self.reached(value)

    def set_trigger(self, value: int) -> None:
        self.trigger = value
        self.armed = not (self.sides.timer_behind == "waits" and self.reached(self.last_seen))

    def fires(self) -> bool:
        before, self.last_seen = self.last_seen, self.now()
        if self.sides.timer_arming == "crossing":
            return 0 < (self.trigger - before) & MASK <= (self.last_seen - before) & MASK
        due = self.armed and self.reached(self.last_seen)
        self.armed &= not due
        return due
