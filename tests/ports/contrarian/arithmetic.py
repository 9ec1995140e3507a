"""Division and shifts, on signed numbers. Callers cut the results to 32 bits."""

from .faults import Fault
from .sides import Sides
from .words import MASK, signed

LOWEST = -0x80000000
HIGHEST = 0x7FFFFFFF


def quotient(dividend: int, divisor: int, rounding: str) -> int:
    if rounding == "floor":
        return dividend // divisor
    if rounding == "euclid":
        return (dividend - dividend % abs(divisor)) // divisor
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size


def divide(sides: Sides, dividend: int, divisor: int) -> tuple[int, int]:
    """The quotient and the remainder. The divisor is not zero."""
    if (dividend, divisor) == (LOWEST, -1) and sides.division_overflow:
        if sides.division_overflow == "raise":
            raise Fault("EXCP_DIV_ZERO")
        return HIGHEST, 0
    whole = quotient(dividend, divisor, sides.rounding)
    return whole, dividend - whole * divisor


def shift(sides: Sides, value: int, count: int, left: bool) -> int:
    if sides.shift_count == "signed":
        left, count = left != (count < 0), abs(count)
    else:
        count &= {"": 31, "low-byte": 0xFF, "saturate": MASK}[sides.shift_count]
    count = min(count, 32)
    return value << count if left else value >> count


def fixed_multiply(sides: Sides, value: int, factor: int, count: int) -> int:
    product = signed(value * factor) if sides.fixed_product else value * factor
    count &= {"": 63, "modulo-32": 31, "saturate": MASK}[sides.fixed_shift]
    return product >> min(count, 64)
