"""The ranges that are sent back when they change."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from .faults import Fault, object_to
from .memory import OFFSET_BITS, READ, Memory


@dataclass
class Range:
    address: int
    # None is an element that counts as changed.
    copy: list[int | None]

    def overlaps(self, address: int, count: int) -> bool:
        return address < self.address + len(self.copy) and self.address < address + count


class Sendback:
    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.sides = memory.sides
        self.ranges: list[Range] = []

    def add(self, address: int, count: int) -> None:
        if self.sides.sendback_outside == "clip":
            count = self.memory.legal(address, count)
        try:
            copy: list[int | None] = [*self.memory.read(address, count)]
        except Fault as fault:
            object_to(self.sides.sendback_outside, READ, fault.address)
            return
        if self.sides.sendback_start:
            copy = [0 if self.sides.sendback_start == "zeros" else None] * count
        others = [each for each in self.ranges if each.address != address]
        if self.sides.sendback_again == "ignore" and others != self.ranges:
            return
        kept = self.ranges if self.sides.sendback_again else others
        self.ranges = [*kept, Range(address, copy)]

    def remove(self, address: int, count: int) -> None:
        def is_meant(each: Range) -> bool:
            if self.sides.sendback_removal == "overlapping":
                return each.overlaps(address, count)
            exact = self.sides.sendback_removal == "exact"
            return each.address == address and (not exact or len(each.copy) == count)

        self.ranges = [each for each in self.ranges if not is_meant(each)]

    def bank_remapped(self, bank: int) -> None:
        if not self.sides.sendback_remap:
            self.ranges = [each for each in self.ranges if each.address >> OFFSET_BITS != bank]

    def server_wrote(self, address: int, count: int) -> None:
        if self.sides.sendback_echo:
            for each in self.ranges:
                end = min(address + count, each.address + len(each.copy))
                for at in range(max(address, each.address), end):
                    each.copy[at - each.address] = self.memory.read(at, 1)[0]

    def changes(self) -> Iterator[tuple[int, list[int]]]:
        """Addresses and elements to report, which from then on are not changes."""
        for each in self.ranges:
            if each.copy and self.memory.legal(each.address, len(each.copy)) == len(each.copy):
                now = self.memory.read(each.address, len(each.copy))
                if now != each.copy:
                    changed = [i for i, value in enumerate(now) if value != each.copy[i]]
                    each.copy = [*now]
                    for first, last in self.extents(changed, len(now)):
                        yield each.address + first, now[first:last + 1]

    def extents(self, changed: list[int], count: int) -> list[tuple[int, int]]:
        if self.sides.sendback_extent == "whole":
            return [(0, count - 1)]
        if self.sides.sendback_extent == "first-to-last":
            return [(changed[0], changed[-1])]
        runs = [list(run) for _, run in groupby(enumerate(changed), lambda at: at[1] - at[0])]
        return [(run[0][1], run[-1][1]) for run in runs]
