#!/usr/bin/env python3
"""Plants faults, one at a time, in a copy of the client, and counts those that the vectors catch.

Exit status: 0 if every survivor has a reason and every reason applies, 1 if not, and 3 if the
measurement could not be made. docs/power.md has the method.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Iterator

import network
from faults import Mutant, confusable_names, find_mutants
from judge import DEVICES, Judge
from owners import Owners
from reasons import Reason, find_reason, read_reasons, stale_entries
from score import Outcome, summary
from source import Source, read_client
from workshop import SetupError, Workshop

ROOT = Path(__file__).resolve().parents[2]
# The sample in docs/power.md, whose survivors all have their reasons.
DEFAULT_SAMPLE = 600
DEFAULT_SEED = 2


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", metavar="PATTERN",
        help="only the faults whose id (FILE:FUNCTION:HASH) starts with this glob")
    add("--sample", type=positive, default=DEFAULT_SAMPLE, metavar="N",
        help="stop when this many have been counted (default %(default)s)")
    add("--all", action="store_true", help="try every fault that matches")
    add("--seed", type=int, default=DEFAULT_SEED, help="picks the sample (default %(default)s)")
    add("--list", action="store_true", help="print the faults, and try none")
    add("--vectors", action="append", default=[], metavar="PATH",
        help="run this file or folder in place of the standard set; may be repeated")
    add("--only", action="append", default=[], metavar="GLOB",
        help="run only the vectors that match; may be repeated")
    add("--device", action="append", choices=DEVICES, help="try only this device; may be repeated")
    add("--no-suspects", action="store_true", help="do not score suspects, which is quicker")
    add("--reasons", type=Path, default=Path(__file__).with_name("survivors.json"), metavar="FILE",
        help="why survivors survive")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="an up-to-date build")
    add("--json", type=Path, metavar="FILE", help="write the outcome for each fault")
    add("-j", "--jobs", type=positive, default=os.cpu_count(), metavar="N")
    add("-v", "--verbose", action="store_true", help="print the faults that are caught too")
    return parser.parse_args()


def all_mutants(sources: list[Source]) -> list[Mutant]:
    constants = (ROOT / "core" / "swimmer.const").read_text()
    names = confusable_names(re.findall(r"^[A-Z]\w+", constants, re.MULTILINE))
    return [mutant for source in sources for mutant in find_mutants(source, names)]


def choose(mutants: list[Mutant], patterns: list[str], seed: int) -> list[Mutant]:
    """Each fault's rank depends on its id alone, so a sample outlasts changes to the source."""
    chosen = {}
    for pattern in patterns or [""]:
        matching = {each.id: each for each in mutants if fnmatchcase(each.id, pattern + "*")}
        if not matching:
            raise SetupError(f"no fault matches {pattern}")
        chosen.update(matching)
    return sorted(chosen.values(),
                  key=lambda each: hashlib.sha256(f"{seed} {each.id}".encode()).digest())


@dataclass(frozen=True)
class Laboratory:
    folder: Path
    workshop: Workshop
    judge: Judge
    owners: Owners | None
    reasons: list[Reason]

    def check_faultless(self) -> None:
        client = self.workshop.link([], self.folder)
        if client is None:
            raise SetupError("the client does not link even with no fault in it")
        self.judge.check_faultless(client)

    def try_one(self, mutant: Mutant) -> Outcome | None:
        """None if it is left out of the count."""
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            client = self.workshop.build(mutant, Path(folder))
            if client is None:
                return None
            owners = self.owners.of(mutant) if self.owners else frozenset()
            try:
                finding = self.judge.judge(client, with_suspects=bool(owners))
            except SetupError as error:
                raise SetupError(f"{mutant.id}: {error}") from error
            return Outcome(mutant, finding, owners, find_reason(self.reasons, mutant.id))

    def try_many(self, mutants: list[Mutant], wanted: int,
                 jobs: int) -> Iterator[tuple[Mutant, Outcome | None]]:
        """Tries them in order until enough count. Which those are does not depend on `jobs`."""
        waiting = mutants[::-1]
        running: dict[Future[Outcome | None], Mutant] = {}
        with ThreadPoolExecutor(jobs) as pool:
            while running or (waiting and wanted > 0):
                while waiting and len(running) < min(jobs, wanted):
                    mutant = waiting.pop()
                    running[pool.submit(self.try_one, mutant)] = mutant
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    wanted -= future.result() is not None
                    yield running.pop(future), future.result()


def open_laboratory(options: argparse.Namespace, sources: list[Source], folder: Path) -> Laboratory:
    reasons = read_reasons(options.reasons)
    workshop = Workshop(ROOT, options.build, folder)
    selection = [*(f"--vectors={path}" for path in options.vectors),
                 *(f"--only={glob}" for glob in options.only)]
    judge = Judge(workshop.swimtest, selection, options.device or list(DEVICES),
                  limit_memory=not workshop.sanitized)
    owners = None if options.no_suspects else Owners(sources)
    return Laboratory(folder, workshop, judge, owners, reasons)


def measure(options: argparse.Namespace, lab: Laboratory, chosen: list[Mutant],
            all_ids: list[str]) -> int:
    outcomes: list[Outcome] = []
    left_out: set[str] = set()
    try:
        wanted = len(chosen) if options.all else options.sample
        for mutant, outcome in lab.try_many(chosen, wanted, options.jobs):
            if outcome is None:
                left_out.add(mutant.id)
                continue
            outcomes.append(outcome)
            if options.verbose or outcome.survived or outcome.named is False:
                print(f"[{len(outcomes)}] {outcome.describe()}", flush=True)
    finally:
        print(f"\n{summary(outcomes, len(left_out))}")
        if options.json:
            listed = [each.as_json() for each in sorted(outcomes, key=lambda each: each.mutant.id)]
            options.json.write_text(json.dumps({"format": 1, "faults": listed}, indent=1) + "\n")
    caught = {each.mutant.id for each in outcomes if not each.survived}
    complaints = [f"{each.mutant.id} survived, and needs a vector or a reason"
                  for each in outcomes if each.survived and not each.reason]
    complaints += stale_entries(lab.reasons, all_ids, caught | left_out)
    for complaint in sorted(complaints):
        print(complaint, file=sys.stderr)
    return 1 if complaints else 0


def run(options: argparse.Namespace) -> int:
    sources = read_client(ROOT)
    mutants = all_mutants(sources)
    chosen = choose(mutants, options.patterns, options.seed)
    if options.list:
        for mutant in sorted(chosen, key=lambda each: (each.source.path, each.edit.start)):
            print(f"{mutant.id} {mutant.edit.kind} {mutant.line}: {mutant.change}")
        return 0
    if not network.isolate():
        print("No network namespace is allowed here, so faulty clients share this machine's "
              "loopback.", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="swimtest-mutation-") as folder:
        lab = open_laboratory(options, sources, Path(folder))
        lab.check_faultless()
        return measure(options, lab, chosen, [mutant.id for mutant in mutants])


def main() -> int:
    try:
        return run(parse_arguments())
    except (SetupError, OSError, subprocess.TimeoutExpired) as error:
        print(f"mutate: {error}", file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
