"""The client's parts, and the calls, events and exceptions that pass between them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .branches import BRANCHES
from .eu import Eu
from .faults import Abandon, Fault, Hangup, Quit, object_to
from .io_memory import IoMemory
from .memory import Memory
from .opcodes import OPCODES
from .outbox import Outbox
from .profile import Profile
from .sendback import Sendback
from .store import ResourceMemory, Store
from .vectors import ENTRIES, Vectors
from .words import JUNK, MASK, TOP_BIT

SCRATCH_REGISTERS = 16
RESULT_REGISTERS = 4
DEEPEST_NATIVE = 256
MOST_QUEUED = 16

Native = Callable[["Machine"], None]


@dataclass
class Image:
    width: int
    height: int
    is_target: bool
    tile_widths: list[int]


@dataclass
class Multicall:
    modes: list[int]
    target: int
    x_divider: int
    y_divider: int


class Machine:
    def __init__(self, profile: Profile, natives: dict[int, Native],
                 on_netstate: Callable[["Machine", int], None]) -> None:
        self.profile = profile
        self.sides = profile.sides
        self.const = profile.const
        self.natives = natives
        self.io = IoMemory(profile, lambda state: on_netstate(self, state))
        self.memory = Memory(profile, self.io)
        self.eu = Eu(profile, self.memory, self.io, OPCODES | BRANCHES, self.call_vector)
        self.r = self.eu.r
        self.vectors = Vectors(profile)
        self.sendback = Sendback(self.memory)
        self.outbox = Outbox(profile, self.io)
        self.store = Store(profile)
        self.resource_memory = ResourceMemory(profile)
        # A lazy image is the file that it will be made from.
        self.images: dict[int, Image | bytes] = {}
        self.sounds: set[int] = set()
        self.multicall: Multicall | None = None
        # The address and limit of a line of text that was asked for.
        self.line: tuple[int, int] | None = None
        # What the client asks of its link.
        self.wanted_state: int | None = None
        self.debugger_wanted = False
        self.frozen = False
        # The native functions in progress, outermost first.
        self.calls: list[int] = []
        # Code that an exception held up, with its R0 to R15.
        self.queued: list[tuple[int, list[int]]] = []

    def call(self, reference: int, shares_cycles: bool = False) -> None:
        if reference & TOP_BIT:
            self.call_native(reference & ~TOP_BIT)
        elif reference == TOP_BIT - 1 and self.sides.highest_offset:
            pass
        elif not self.profile.has("FV_HAS_EU"):
            self.refuse_code(reference)
        elif not self.eu.blocked():
            with self.io.written_by_server(False):
                self.eu.run(reference, shares_cycles)
        elif self.sides.blocked_code and len(self.queued) < MOST_QUEUED:
            self.queued.append((reference, self.r[:SCRATCH_REGISTERS]))

    def refuse_code(self, reference: int) -> None:
        if self.sides.code_without_eu == "raise":
            raise Fault("EXCP_ILLEGAL_OP")
        if self.sides.code_without_eu and self.vectors.cells[self.const["VEC_RESULT"]] & TOP_BIT:
            self.result("RC_ERR_CALL_NOT_FOUND", 0, reference)

    def run_queued(self) -> None:
        while self.queued and not self.eu.blocked():
            reference, self.r[:SCRATCH_REGISTERS] = self.queued.pop(0)
            self.guard(lambda: self.call(reference))

    def call_native(self, number: int) -> None:
        if len(self.calls) >= DEEPEST_NATIVE and self.sides.event_depth != "unlimited":
            raise Fault("EXCP_STACK")
        self.calls.append(number)
        try:
            if number in self.natives:
                self.natives[number](self)
            else:
                keys = {"": 0, "number": number, "first-argument": self.r[0]}
                self.result("RC_ERR_CALL_NOT_FOUND", keys[self.sides.unknown_call_key])
        except Fault as fault:
            if fault.call is None and fault.pc is None:
                fault.call = number
            raise
        finally:
            self.calls.pop()

    def call_vector(self, index: int) -> None:
        """OP_CALL."""
        if index >= ENTRIES and self.sides.call_index != "wrap":
            object_to(self.sides.call_index, "EXCP_ILLEGAL_OP")
            return
        reference = self.vectors.cells[index % ENTRIES]
        if reference == TOP_BIT - 1 and self.sides.highest_offset:
            return
        if not reference & TOP_BIT:
            self.eu.branch_to_subroutine(reference)
            return
        depth = len(self.eu.stack)
        self.eu.push([] if self.sides.native_stack_word else [self.eu.pc])
        self.call_native(reference & ~TOP_BIT)
        del self.eu.stack[depth:]

    def event(self, number: int, words: Sequence[int] = ()) -> None:
        if self.sides.free_words:
            self.eu.registers.write(0, [JUNK + i for i in range(SCRATCH_REGISTERS)])
        self.eu.registers.write(0, [number, *words])
        self.call(self.vectors.cells[number])

    def trigger(self, name: str, *words: int) -> None:
        """An event that interrupts nothing."""
        self.guard(lambda: self.event(self.const[name], words))

    def result(self, code: str, key: int, function: int | None = None) -> None:
        """Of the innermost native function, unless another is given."""
        if function is None:
            function = self.calls[-1] | (TOP_BIT if self.sides.result_function else 0)
        event, saved = self.const["VEC_RESULT"], self.r[:RESULT_REGISTERS]
        self.eu.registers.write(0, [event, function, self.const[code], key])
        try:
            self.call(self.vectors.cells[event], bool(self.sides.result_cycles))
        finally:
            self.r[:RESULT_REGISTERS] = saved

    def guard(self, action: Callable[[], None]) -> bool:
        """Runs the action, and then the handler of any exception. True if there was none."""
        try:
            action()
        except Abandon:
            if self.eu.depth:
                raise
        except Fault as fault:
            self.handle(fault)
            return False
        return True

    def handle(self, fault: Fault) -> None:
        if self.io["IO_EXCP_EX"]:
            self.die()
            return
        if fault.call is not None and self.sides.exception_call:
            fault.call |= TOP_BIT
        self.io["IO_EXCP_EX"] = self.const[fault.name]
        for name, value in [("IO_EXCP_PC", fault.pc), ("IO_EXCP_CALL", fault.call),
                            ("IO_EXCP_ADR", fault.address)]:
            blanks = {"": 0, "stale": self.io[name], "all-ones": MASK}
            self.io[name] = blanks[self.sides.exception_blanks] if value is None else value
        is_native = self.vectors.cells[self.const["VEC_EXCEPTION"]] & TOP_BIT
        words = [self.io[name] for name in ["IO_EXCP_EX", "IO_EXCP_PC", "IO_EXCP_CALL"]]
        was_handling, self.eu.handling_exception = self.eu.handling_exception, True
        try:
            self.trigger("VEC_EXCEPTION", *(words if is_native else []))
        finally:
            self.eu.handling_exception = was_handling

    def die(self) -> None:
        if self.sides.fatal == "reconnect":
            self.io["IO_EXCP_EX"] = 0
            raise Hangup
        if self.sides.fatal == "freeze":
            self.frozen = True
        elif self.sides.fatal != "carry-on":
            raise Quit(1)
