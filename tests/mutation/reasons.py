"""The written reasons why some faults survive, and the check that each still applies."""

import json
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from workshop import SetupError

KINDS = ("equivalent", "internal", "unseen", "unspecified", "impractical")


@dataclass(frozen=True)
class Reason:
    kind: str
    why: str
    mutants: tuple[str, ...]  # ids, or patterns for a whole function or file

    def explains(self, mutant_id: str) -> bool:
        return any(fnmatchcase(mutant_id, pattern) for pattern in self.mutants)


def read_reasons(path: Path) -> list[Reason]:
    try:
        document = json.loads(path.read_text())
        reasons = [Reason(entry["kind"], entry["why"], tuple(entry["mutants"]))
                   for entry in document["reasons"]]
    except (ValueError, TypeError, KeyError) as error:
        raise SetupError(f"{path}: not a list of reasons: {error!r}") from error
    for reason in reasons:
        if reason.kind not in KINDS or not reason.why:
            raise SetupError(f"{path}: {', '.join(reason.mutants)} needs a why, and one of the "
                             f"kinds {', '.join(KINDS)}")
    return reasons


def find_reason(reasons: list[Reason], mutant_id: str) -> Reason | None:
    return next((reason for reason in reasons if reason.explains(mutant_id)), None)


def stale_entries(reasons: list[Reason], all_ids: list[str], not_surviving: set[str]) -> list[str]:
    """A complaint for each entry that names no fault, or only faults that did not survive."""
    complaints = []
    known = set(all_ids)
    for pattern in (pattern for reason in reasons for pattern in reason.mutants):
        named = {pattern} if pattern in known else {
            each for each in all_ids if fnmatchcase(each, pattern)}
        if not named:
            complaints.append(f"{pattern} has a reason, but is not in the source")
        elif named <= not_surviving:
            complaints.append(f"{pattern} has a reason, but does not survive")
    return complaints
