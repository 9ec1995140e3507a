"""The stretches of memory that a bank can refer to."""

from collections.abc import Sequence


class Area:
    """Elements of one width, in bytes. Callers keep within its size."""

    width = 4

    def size(self) -> int:
        raise NotImplementedError

    def read(self, offset: int, count: int) -> list[int]:
        raise NotImplementedError

    def write(self, offset: int, values: Sequence[int]) -> None:
        raise NotImplementedError


class Cells(Area):
    def __init__(self, count: int, width: int = 4, fill: int = 0, cost: int = 0) -> None:
        self.width = width
        self.mask = (1 << 8 * width) - 1
        self.cells = [fill & self.mask] * count
        # The bytes that count towards FV_DATA_SIZE.
        self.cost = cost

    def size(self) -> int:
        return len(self.cells)

    def read(self, offset: int, count: int) -> list[int]:
        return self.cells[offset:offset + count]

    def write(self, offset: int, values: Sequence[int]) -> None:
        self.cells[offset:offset + len(values)] = [value & self.mask for value in values]

    def fill(self, value: int) -> None:
        self.cells[:] = [value] * len(self.cells)
