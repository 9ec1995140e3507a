"""Virtual memory: 256 banks, and the accesses that go through them."""

from collections.abc import Sequence

from .areas import Area, Cells
from .faults import Fault
from .profile import Profile
from .words import MASK, Order, pack, round_up, signed, unpack

BANKS = 256
IO_BANK = 0x60
OFFSET_BITS = 24
OFFSET_MASK = (1 << OFFSET_BITS) - 1
ZERO_PAGE_WORDS = 256
READ = "EXCP_MEM_READ"
WRITE = "EXCP_MEM_WRITE"
NOTHING = Cells(0)


class Memory:
    def __init__(self, profile: Profile, io: Area) -> None:
        self.sides = profile.sides
        self.io = io
        self.zero_page = Cells(ZERO_PAGE_WORDS)
        self.banks: dict[int, Area] = {0: self.zero_page, IO_BANK: io}
        self.content_order: Order = profile.order
        if self.sides.wide_content == "other-order":
            self.content_order = "big" if profile.order == "little" else "little"

    def restore_first_banks(self, anew: bool) -> None:
        if anew:
            self.zero_page.fill(0)
        self.banks.update({0: self.zero_page, IO_BANK: self.io})

    def area(self, address: int) -> Area:
        return self.banks.get(address >> OFFSET_BITS, NOTHING)

    def plus(self, address: int, distance: int) -> int:
        if self.sides.bank_carry:
            return address & ~OFFSET_MASK | (address + distance) & OFFSET_MASK
        return (address + distance) & MASK

    def length(self, word: int) -> int:
        """A length that the server gave."""
        return max(signed(word), 0) if self.sides.negative_length else word

    def legal(self, address: int, count: int) -> int:
        """How many of those elements exist."""
        return max(0, min(count, self.area(address).size() - (address & OFFSET_MASK)))

    def check(self, address: int, count: int, exception: str) -> None:
        if self.sides.empty_access:
            count = max(count, 1)
        legal = self.legal(address, count)
        if legal < count:
            distance = {"": legal, "first": 0, "last": count - 1}[self.sides.fault_address]
            raise Fault(exception, (address + distance) & MASK)

    def read(self, address: int, count: int) -> list[int]:
        self.check(address, count, READ)
        return self.area(address).read(address & OFFSET_MASK, count)

    def load(self, address: int, count: int = 1) -> list[int]:
        """Elements as they reach a register."""
        values = self.read(address, count)
        if self.sides.narrow_load:
            return [signed(value, 8 * self.area(address).width) & MASK for value in values]
        return values

    def write(self, address: int, values: Sequence[int]) -> None:
        if not self.sides.partial_access:
            self.check(address, len(values), WRITE)
        legal = self.legal(address, len(values))
        if legal:
            self.area(address).write(address & OFFSET_MASK, values[:legal])
        if self.sides.partial_access:
            self.check(address, len(values), WRITE)

    def bytes_per_element(self, address: int) -> int:
        return 1 if self.sides.wide_content == "byte-each" else self.area(address).width

    def read_bytes(self, address: int, size: int) -> bytes:
        width = self.bytes_per_element(address)
        values = self.read(address, round_up(size, width) // width)
        mask = (1 << 8 * width) - 1
        return pack([value & mask for value in values], width, self.content_order)[:size]

    def write_bytes(self, address: int, data: bytes) -> None:
        width = self.bytes_per_element(address)
        whole, part = divmod(len(data), width)
        if part:
            kept = not self.sides.last_element and self.legal(address, whole + 1) > whole
            data += (self.read_bytes(address + whole, width) if kept else bytes(width))[part:]
        self.write(address, unpack(data, width, self.content_order))

    def read_text(self, address: int) -> bytes:
        text = bytearray()
        while letter := self.read(address + len(text), 1)[0] & 0xFF:
            text.append(letter)
        return bytes(text)
