"""The opcodes that compute and move data, by family. Each takes the fields n2, n1 and n0."""

import operator
from collections.abc import Callable

from . import arithmetic
from .eu import Eu, Opcode
from .faults import Fault, object_to
from .words import MASK, signed

Operand = Callable[[Eu, int], int]
# Sets a register from two signed numbers.
Operation = Callable[[Eu, int, int, int], None]


def register(eu: Eu, field: int) -> int:
    return signed(eu.r[field])


def constant(eu: Eu, field: int) -> int:
    return signed(eu.constant(field))


def plain(function: Callable[[int, int], int]) -> Operation:
    def operation(eu: Eu, target: int, left: int, right: int) -> None:
        eu.r[target] = function(left, right) & MASK
    return operation


def division(remainder: bool) -> Operation:
    def operation(eu: Eu, target: int, left: int, right: int) -> None:
        if right:
            eu.r[target] = arithmetic.divide(eu.sides, left, right)[remainder] & MASK
            return
        if eu.sides.zero_divisor.startswith("zero"):
            eu.r[target] = 0
        if eu.sides.zero_divisor != "zero":
            object_to(eu.sides.zero_divisor, "EXCP_DIV_ZERO")
    return operation


def shift(leftwards: bool) -> Operation:
    def operation(eu: Eu, target: int, left: int, right: int) -> None:
        eu.r[target] = arithmetic.shift(eu.sides, left, right, leftwards) & MASK
    return operation


def multiply_add(eu: Eu, target: int, left: int, right: int) -> None:
    eu.r[target] = (eu.r[target] + left * right) & MASK


OPERATIONS: dict[str, Operation] = {
    "ADD": plain(operator.add), "SUB": plain(operator.sub), "MUL": plain(operator.mul),
    "AND": plain(operator.and_), "OR": plain(operator.or_), "XOR": plain(operator.xor),
    "MIN": plain(min), "MAX": plain(max), "LOAD": plain(lambda _, right: right),
    "DIV": division(False), "MOD": division(True), "LSHIFT": shift(True), "RSHIFT": shift(False),
    "MADD": multiply_add,
}


def with_zero_page(name: str) -> Opcode:
    return lambda eu, n2, n1, n0: OPERATIONS[name](
        eu, n2, register(eu, n2), signed(eu.memory.load(n1 << 8 | n0)[0]))


def with_operand(name: str, operand: Operand) -> Opcode:
    return lambda eu, n2, n1, n0: OPERATIONS[name](eu, n2, register(eu, n1), operand(eu, n0))


def from_constant(name: str) -> Opcode:
    return lambda eu, n2, n1, n0: OPERATIONS[name](eu, n2, constant(eu, n0), register(eu, n1))


def fixed_multiply(operand: Operand) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        if eu.sides.fixed_operands:
            factor, count = register(eu, n1), operand(eu, n0)
        else:
            factor, count = operand(eu, n1), n0
        eu.r[n2] = arithmetic.fixed_multiply(eu.sides, register(eu, n2), factor, count) & MASK
    return opcode


def span(eu: Eu, first: int, last: int) -> tuple[range, int]:
    """The registers of a range, and how far it moves an address."""
    side = eu.sides.backward_range if last < first else ""
    if side == "raise":
        raise Fault("EXCP_ILLEGAL_OP")
    if side == "first":
        last = first
    if side == "swapped":
        first, last = last, first
    registers = range(first, last + 1)
    return registers, last - first + 1 if side == "negative" else len(registers)


def move_constants(eu: Eu, n2: int, n1: int, n0: int) -> None:
    registers, _ = span(eu, n2, n1)
    eu.registers.write(registers.start, [eu.constant(n0 + i) for i in range(len(registers))])


def push(eu: Eu, _: int, n1: int, n0: int) -> None:
    eu.push([eu.r[i] for i in span(eu, n1, n0)[0]])


def pop(eu: Eu, _: int, n1: int, n0: int) -> None:
    registers, _ = span(eu, n1, n0)
    eu.registers.write(registers.start, eu.pop(len(registers)))


def swap(eu: Eu, _: int, n1: int, n0: int) -> None:
    eu.r[n1], eu.r[n0] = eu.r[n0], eu.r[n1]


def truncate(eu: Eu, n2: int, n1: int, n0: int) -> None:
    if register(eu, n2) < constant(eu, n1):
        eu.r[n2] = eu.constant(n1)
    elif register(eu, n2) > constant(eu, n0):
        eu.r[n2] = eu.constant(n0)


def advance(eu: Eu, pointer: int, old: int, distance: int, was_loaded: bool) -> None:
    if not (was_loaded and eu.sides.increment == "lost"):
        start = old if eu.sides.increment == "from-old-value" else eu.r[pointer]
        eu.r[pointer] = (start + distance) & MASK


def load_range(advancing: bool) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        registers, distance = span(eu, n1, n0)
        address = eu.r[n2]
        if eu.sides.address_register or eu.sides.partial_access:
            loaded = eu.r if eu.sides.partial_access else eu.r.copy()
            for i, target in enumerate(registers):
                start = loaded[n2] if eu.sides.address_register else address
                loaded[target] = eu.memory.load(eu.memory.plus(start, i))[0]
            eu.r[:] = loaded
        elif registers:
            eu.registers.write(registers.start, eu.memory.load(address, len(registers)))
        if advancing:
            advance(eu, n2, address, distance, n2 in registers)
    return opcode


def store_range(advancing: bool) -> Opcode:
    def opcode(eu: Eu, n2: int, n1: int, n0: int) -> None:
        registers, distance = span(eu, n1, n0)
        address = eu.r[n2]
        if registers:
            eu.memory.write(address, [eu.r[i] for i in registers])
        if advancing:
            advance(eu, n2, address, distance, False)
    return opcode


def load_joined(count: int, bits: int, advancing: bool) -> Opcode:
    def opcode(eu: Eu, _: int, n1: int, n0: int) -> None:
        address = eu.r[n0]
        value, *later = eu.memory.load(address, count)
        for element in later:
            value = value << bits | element & (1 << bits) - 1
        eu.r[n1] = value & MASK
        if advancing:
            advance(eu, n0, address, count, n0 == n1)
    return opcode


def short_offset(_: Eu, field: int) -> int:
    return signed(field, 8)


def load_offset(offset: Operand) -> Opcode:
    return lambda eu, n2, n1, n0: eu.registers.write(
        n0, eu.memory.load(eu.memory.plus(eu.r[n2], offset(eu, n1))))


def store_offset(offset: Operand) -> Opcode:
    return lambda eu, n2, n1, n0: eu.memory.write(
        eu.memory.plus(eu.r[n2], offset(eu, n1)), [eu.r[n0]])


OPCODES: dict[str, Opcode] = {
    **{f"OP_{name}Z": with_zero_page(name) for name in "LOAD ADD AND OR XOR MUL DIV".split()},
    **{f"OP_{name}3C": with_operand(name, constant)
       for name in "ADD AND OR XOR MUL DIV MOD MADD".split()},
    **{f"OP_{name}3": with_operand(name, register)
       for name in "ADD AND OR MUL DIV SUB MOD LSHIFT RSHIFT MADD".split()},
    "OP_STOREZ": lambda eu, n2, n1, n0: eu.memory.write(n1 << 8 | n0, [eu.r[n2]]),
    "OP_MIN": with_operand("MIN", register), "OP_MAX": with_operand("MAX", register),
    "OP_RSUB2C": from_constant("SUB"), "OP_RDIV3C": from_constant("DIV"),
    "OP_RMOD3C": from_constant("MOD"),
    "OP_FIXMUL": fixed_multiply(constant), "OP_FIXMULR": fixed_multiply(register),
    "OP_MOVE3C": move_constants, "OP_PUSH": push, "OP_POP": pop, "OP_SWAP": swap,
    "OP_TRUNC": truncate,
    "OP_LOAD": load_range(False), "OP_LOADP": load_range(True),
    "OP_STORE": store_range(False), "OP_STOREP": store_range(True),
    "OP_LOAD2B": load_joined(2, 8, False), "OP_LOAD2BP": load_joined(2, 8, True),
    "OP_LOAD4B": load_joined(4, 8, False), "OP_LOAD4BP": load_joined(4, 8, True),
    "OP_LOAD2W": load_joined(2, 16, False), "OP_LOAD2WP": load_joined(2, 16, True),
    "OP_LDFFS": load_offset(short_offset), "OP_STOFFS": store_offset(short_offset),
    "OP_LDFFSR": load_offset(register), "OP_STOFFSR": store_offset(register),
}
