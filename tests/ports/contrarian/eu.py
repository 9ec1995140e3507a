"""The execution unit's state and its loop. The opcodes are in opcodes.py and branches.py."""

from collections.abc import Callable, Sequence

from .areas import Cells
from .faults import Fault, object_to
from .io_memory import CYCLE_LIMIT, IoMemory
from .memory import Memory
from .profile import Profile

REGISTERS = 256
NO_LIMIT = 1 << 64
EVENT_DEPTH = {"": 64, "shallow": 8, "unlimited": NO_LIMIT}
COARSE_CYCLES = 16
FINISHED = -1 << 64

Opcode = Callable[["Eu", int, int, int], None]


class Eu:
    def __init__(self, profile: Profile, memory: Memory, io: IoMemory,
                 opcodes: dict[str, Opcode], call_vector: Callable[[int], None]) -> None:
        self.sides = profile.sides
        self.const = profile.const
        self.memory = memory
        self.io = io
        self.call_vector = call_vector
        self.opcodes = {self.const[name]: opcode for name, opcode in opcodes.items()}
        self.registers = Cells(REGISTERS)
        self.r = self.registers.cells
        self.program = Cells(profile.value("FV_PROGRAM_SIZE"))
        self.clear_program()
        size = profile.value("FV_STACK_SIZE")
        self.capacity = {"": size, "larger": 4 * size, "one-less": size - 1,
                         "in-bytes": size // 4, "unlimited": NO_LIMIT}[self.sides.stack_size]
        self.stack: list[int] = []
        # Where the running event's part of the stack starts.
        self.base = 0
        self.pc = 0
        self.cycles = 0
        self.depth = 0
        self.handling_exception = False

    def clear_program(self) -> None:
        self.program.fill(self.const["OP_RET"] << 24 if self.sides.cleared_program else 0)

    def blocked(self) -> bool:
        return self.io["IO_EXCP_EX"] != 0 and not self.handling_exception

    def run(self, start: int, shares_cycles: bool = False) -> None:
        if self.depth >= EVENT_DEPTH[self.sides.event_depth]:
            raise Fault("EXCP_STACK")
        outer_pc, outer_base, outer_cycles = self.pc, self.base, self.cycles
        self.pc, self.base = start, len(self.stack)
        if not (shares_cycles and self.depth):
            self.cycles = 0
        self.depth += 1
        try:
            self.interpret()
        except Fault as fault:
            if fault.pc is None:
                fault.pc = self.pc - (1 if self.sides.exception_pc else 0)
            raise
        finally:
            self.depth -= 1
            del self.stack[self.base:]
            self.pc, self.base = outer_pc, outer_base
            if not shares_cycles:
                self.cycles = outer_cycles

    def cycle_limit(self) -> int:
        limit = self.io["IO_MAXCYCLES"] or {
            "": NO_LIMIT, "literal": 0, "default": CYCLE_LIMIT}[self.sides.zero_cycle_limit]
        return limit + {"": 0, "one-less": -1, "one-more": 1,
                        "coarse": COARSE_CYCLES - limit % COARSE_CYCLES}[self.sides.cycle_limit]

    def interpret(self) -> None:
        limit = self.cycle_limit()
        while self.pc != FINISHED and not self.blocked():
            if self.cycles >= (self.cycle_limit() if self.sides.cycle_limit_read else limit):
                raise Fault("EXCP_MAX_CYCLES")
            word = self.fetch()
            self.cycles += 1
            self.io["IO_CYCLES"] += 1
            if opcode := self.opcodes.get(word >> 24):
                opcode(self, word >> 16 & 0xFF, word >> 8 & 0xFF, word & 0xFF)
            else:
                object_to(self.sides.unknown_opcode, "EXCP_ILLEGAL_OP")

    def fetch(self) -> int:
        words = self.program.cells
        if self.sides.pc_outside == "wrap":
            self.pc %= len(words)
        self.pc += 1
        if not 0 < self.pc <= len(words):
            object_to(self.sides.pc_outside, "EXCP_ILLEGAL_OP")
        return words[self.pc - 1]

    def constant(self, distance: int) -> int:
        if self.pc + distance < self.program.size():
            return self.program.cells[self.pc + distance]
        object_to(self.sides.constant_outside, "EXCP_ILLEGAL_OP")
        return 0

    def push(self, values: Sequence[int]) -> None:
        used = len(self.stack) - (self.base if self.sides.event_stack == "separate" else 0)
        if used + len(values) > self.capacity:
            object_to(self.sides.stack_overflow, "EXCP_STACK")
        self.stack += values

    def pop(self, count: int) -> list[int]:
        held = len(self.stack) - (0 if self.sides.event_stack == "shared" else self.base)
        if count > held:
            object_to(self.sides.stack_underflow, "EXCP_STACK")
        rest = len(self.stack) - min(count, held)
        values, self.stack[rest:] = self.stack[rest:], []
        return [0] * (count - len(values)) + values

    def branch_to_subroutine(self, target: int) -> None:
        self.push([self.pc])
        self.pc = target

    def leave(self) -> None:
        self.pc = self.stack.pop() if len(self.stack) > self.base else FINISHED
