"""The outcome for each fault, and their sum as a table and as JSON."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from faults import Mutant
from judge import Fate, Finding
from reasons import KINDS, Reason


@dataclass(frozen=True)
class Outcome:
    mutant: Mutant
    finding: Finding
    owners: frozenset[str]  # empty where suspects are not scored
    reason: Reason | None

    @property
    def survived(self) -> bool:
        return self.finding.fate == Fate.SURVIVED

    @property
    def named(self) -> bool | None:
        """Whether the harness suspected the right name. None if that does not apply."""
        if self.survived or not self.owners:
            return None
        return not self.owners.isdisjoint(self.finding.suspects)

    def describe(self) -> str:
        if self.survived:
            verdict = f"survived ({self.reason.kind})" if self.reason else "SURVIVED"
        else:
            verdict = f"{self.finding.fate.value} by {self.finding.vector}"
        if self.named is False:
            verdict += (f", but suspected {', '.join(self.finding.suspects) or 'nothing'} "
                        f"for {' or '.join(sorted(self.owners))}")
        return f"{self.mutant.id} {verdict}\n    {self.mutant.line}: {self.mutant.change}"

    def as_json(self) -> dict[str, object]:
        return {
            "id": self.mutant.id, "line": self.mutant.line, "kind": self.mutant.edit.kind,
            "change": self.mutant.change, "fate": self.finding.fate.name.lower(),
            "device": self.finding.device, "vector": self.finding.vector,
            "owners": sorted(self.owners), "suspects": self.finding.suspects, "named": self.named,
            "reason": self.reason.kind if self.survived and self.reason else None,
        }


def _area(path: str) -> str:
    if path.startswith("core/client/eu/"):
        return "Execution unit"
    if path.startswith(("core/client/native", "core/client/media")):
        return "Native functions"
    if path.startswith(("core/media/", "core/cipher/")):
        return "Store, formats and ciphers"
    return "Memory, events and packets"


def _row(title: str, outcomes: list[Outcome]) -> str:
    fates = Counter(outcome.finding.fate for outcome in outcomes)
    named = Counter(outcome.named for outcome in outcomes)
    cells = [title, len(outcomes), *(fates[fate] for fate in Fate),
             f"{named[True]} of {named[True] + named[False]}"]
    return f"| {' | '.join(map(str, cells))} |"


def summary(outcomes: list[Outcome], left_out: int) -> str:
    areas = defaultdict(list)
    for outcome in outcomes:
        areas[_area(outcome.mutant.source.path)].append(outcome)
    kinds = Counter(outcome.reason.kind if outcome.reason else "with no reason"
                    for outcome in outcomes if outcome.survived)
    survivors = ", ".join(f"{kinds[kind]} {kind}" for kind in (*KINDS, "with no reason"))
    return "\n".join([
        "| Code | Faults | Caught | Only with `--strict` | Survived | Named in the first three |",
        "|---|---|---|---|---|---|",
        *(_row(area, areas[area]) for area in sorted(areas)),
        _row("All", outcomes),
        "",
        f"Survivors: {survivors}.",
        f"Left out: {left_out} that did not compile or gave the same object code.",
    ])
