"""Multicalls."""

from ..arithmetic import quotient
from ..faults import Abandon, Fault, object_to
from ..machine import Machine, Multicall, Native
from ..memory import OFFSET_BITS, OFFSET_MASK
from ..vectors import ENTRIES
from ..words import MASK, TOP_BIT, signed

ARGUMENTS = 6


def is_multicall(machine: Machine, number: int) -> bool:
    return any(number == machine.const[name] for name in NATIVES)


def set_multicall(machine: Machine) -> None:
    side, target = machine.sides.multicall_target, machine.r[ARGUMENTS]
    if side == "vector-index":
        target = machine.vectors.cells[target % ENTRIES]
    if side in ("vector-index", "top-bit-needed") and not target & TOP_BIT:
        raise Fault("EXCP_NATIVE_CALL")
    if side != "top-bit-kept":
        target &= ~TOP_BIT
    if machine.sides.multicall_nested == "refused-early" and is_multicall(machine, target):
        raise Fault("EXCP_NATIVE_CALL")
    machine.multicall = Multicall(machine.r[:ARGUMENTS], target,
                                  machine.io["IO_XDIVIDER"], machine.io["IO_YDIVIDER"])


def do_multicall(machine: Machine) -> None:
    sides, setup = machine.sides, machine.multicall
    if not setup:
        object_to(sides.multicall_unset, "EXCP_NATIVE_CALL")
        return
    if is_multicall(machine, setup.target):
        object_to(sides.multicall_nested, "EXCP_NATIVE_CALL")
        return
    saved = machine.r[:ARGUMENTS + 1]
    if signed(saved[ARGUMENTS]) < 0 and sides.negative_count:
        raise Fault("EXCP_NATIVE_CALL")
    try:
        call_each(machine, setup, saved[:ARGUMENTS], signed(saved[ARGUMENTS]))
    finally:
        if not sides.multicall_registers:
            machine.r[:ARGUMENTS + 1] = saved


def call_each(machine: Machine, setup: Multicall, starts: list[int], count: int) -> None:
    def call(turn: int) -> None:
        try:
            for i, (mode, start) in enumerate(zip(setup.modes, starts)):
                machine.r[i] = argument(machine, setup, mode, start, turn)
            machine.call_native(setup.target)
        except Fault as fault:
            if machine.sides.multicall_blame:
                fault.call = None
            raise

    unharmed = True
    for turn in range(count):
        if machine.sides.multicall_exception:
            unharmed &= machine.guard(lambda: call(turn))
        else:
            call(turn)
    if not unharmed:
        raise Abandon


def argument(machine: Machine, setup: Multicall, mode: int, start: int, turn: int) -> int:
    indirect = mode & machine.const["MC_INDIRECT"]
    value = signed((start & OFFSET_MASK if indirect else start) + turn * signed(mode, OFFSET_BITS))
    divider = 1
    for flag, factor in [("MC_XDIV", setup.x_divider), ("MC_YDIV", setup.y_divider)]:
        if mode & machine.const[flag]:
            divider = signed(divider * (factor if machine.sides.zero_divider else factor or 1))
    value = divide(machine, value, divider)
    return machine.memory.load(start & ~OFFSET_MASK | value)[0] if indirect else value


def divide(machine: Machine, value: int, divider: int) -> int:
    """By IO_XDIVIDER or IO_YDIVIDER, or their product."""
    if divider == 0 and machine.sides.zero_divider == "raise":
        raise Fault("EXCP_DIV_ZERO")
    if divider == 0 and machine.sides.zero_divider == "zero":
        return 0
    return quotient(value, divider or 1, machine.sides.multicall_rounding) & MASK


NATIVES: dict[str, Native] = {
    "CALL_SET_MULTICALL": set_multicall, "CALL_DO_MULTICALL": do_multicall,
}
