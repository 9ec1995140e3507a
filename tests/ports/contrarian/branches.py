"""The opcodes that move the PC."""

import operator
from collections.abc import Callable

from .eu import Eu, Opcode
from .opcodes import Operand, constant, register
from .words import MASK

CONDITIONS: dict[str, Callable[[int, int], bool]] = {
    "EQ": operator.eq, "NE": operator.ne, "LT": operator.lt, "GE": operator.ge,
    "LE": operator.le, "GT": operator.gt,
    "MC": lambda left, right: left & right == 0, "MS": lambda left, right: left & right != 0,
}
DIRECTIONS = {"F": 1, "B": -1}
OPERANDS = {"": constant, "R": register}


def conditional(holds: Callable[[int, int], bool], direction: int, operand: Operand) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        if holds(register(eu, n2), operand(eu, n1)):
            eu.pc += direction * n0
    return opcode


def relative(direction: int) -> Opcode:
    def opcode(eu: Eu, _: int, n1: int, n0: int) -> None:
        eu.pc += direction * (n1 << 8 | n0)
    return opcode


def subroutine(direction: int) -> Opcode:
    return lambda eu, _, n1, n0: eu.branch_to_subroutine(eu.pc + direction * (n1 << 8 | n0))


def decrement_then_branch(direction: int) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        eu.r[n2] = (eu.r[n2] - eu.constant(n1)) & MASK
        if register(eu, n2) > 0:
            eu.pc += direction * n0
    return opcode


def branch_or_decrement(direction: int) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        if register(eu, n2) <= 0:
            eu.pc += direction * n0
        else:
            eu.r[n2] = (eu.r[n2] - eu.constant(n1)) & MASK
    return opcode


def through_register(eu: Eu, _n2: int, _n1: int, n0: int) -> None:
    eu.pc = eu.r[n0]


def through_zero_page(eu: Eu, _: int, n1: int, n0: int) -> None:
    eu.pc = eu.memory.load(n1 << 8 | n0)[0]


DIRECTED = {"BRA": relative, "BSR": subroutine, "DBGT": decrement_then_branch,
            "BLED": branch_or_decrement}
BRANCHES: dict[str, Opcode] = {
    **{f"OP_J{name}{way}{form}": conditional(holds, direction, operand)
       for name, holds in CONDITIONS.items()
       for way, direction in DIRECTIONS.items()
       for form, operand in OPERANDS.items()},
    **{f"OP_{name}{way}": family(direction)
       for name, family in DIRECTED.items() for way, direction in DIRECTIONS.items()},
    "OP_BRAR": through_register,
    "OP_BRAZ": through_zero_page,
    "OP_BSRR": lambda eu, _n2, _n1, n0: eu.branch_to_subroutine(eu.r[n0]),
    "OP_RET": lambda eu, _n2, _n1, _n0: eu.leave(),
    "OP_CALL": lambda eu, _, n1, n0: eu.call_vector(n1 << 8 | n0),
}
