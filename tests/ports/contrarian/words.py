"""32-bit words, held unsigned, and their bytes."""

import struct
from collections.abc import Sequence
from typing import Literal

Order = Literal["little", "big"]

MASK = 0xFFFFFFFF
TOP_BIT = 0x80000000
JUNK = 0xDEADBEEF


def signed(value: int, bits: int = 32) -> int:
    value &= (1 << bits) - 1
    return value - (1 << bits) if value >> (bits - 1) else value


def layout(count: int, width: int, order: Order) -> str:
    return f"{'<' if order == 'little' else '>'}{count}{ {1: 'B', 2: 'H', 4: 'I'}[width]}"


def pack(values: Sequence[int], width: int, order: Order) -> bytes:
    return struct.pack(layout(len(values), width, order), *values)


def unpack(data: bytes, width: int, order: Order) -> list[int]:
    """The whole elements in the data."""
    return list(struct.unpack_from(layout(len(data) // width, width, order), data))


def round_up(value: int, unit: int) -> int:
    return -(-value // unit) * unit
