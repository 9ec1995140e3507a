"""The benchmark's results, as the Markdown table that docs/performance.md holds."""

from collections.abc import Sequence
from dataclasses import dataclass

HEADINGS = ("What", "swimtest", "Peer", "Ratio", "Target", "Result")


@dataclass(frozen=True)
class Line:
    what: str
    figure: str
    peer: str = ""
    ratio: float | None = None
    target: str = ""
    met: bool | None = None  # None for a line that only informs

    def cells(self) -> tuple[str, ...]:
        ratio = "" if self.ratio is None else f"{self.ratio:.2f}"
        result = {None: "", True: "met", False: "missed"}[self.met]
        return self.what, self.figure, self.peer, ratio, self.target, result


def markdown(lines: Sequence[Line]) -> str:
    rows = [HEADINGS, ("---",) * len(HEADINGS), *(line.cells() for line in lines)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |"
        for row in rows
    )
