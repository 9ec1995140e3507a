"""Runs the vectors against many forms of the contrarian client.

  alone    each side by itself: nothing may fail, and its ruling must differ
  seen     the same, on only the vectors that test its ruling, which is much quicker
  random   seeded subsets of the switches
  crowds   every switch at once
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from contrarian.sides import CHOICES, CROWDS, FREE, RULING, UNSEEN, crowd, random_subset

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("SWIMTEST_BUILD", HERE.parents[1] / "build"))
# The port is launched often, so its bytecode is kept, whatever the environment says.
PYTHON = [sys.executable, "-E", "-X", f"pycache_prefix={BUILD / 'pycache'}"]
MOST_BLAMED = 12

Choice = dict[str, str]


@dataclass
class Result:
    id: str
    verdict: str
    rulings: list[str]

    def failed(self) -> bool:
        return self.verdict in ("fail", "error")


def spelled(choice: Choice) -> list[str]:
    return [f"{name}={side}" for name, side in choice.items()]


class Survey:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.port_options: str = arguments.port
        self.conform_options = shlex.split(arguments.conform)
        self.only: list[str] = arguments.only
        self.blames: bool = arguments.blame
        self.faults = 0

    def conform(self, choice: Choice, only: list[str]) -> list[Result]:
        port = [*PYTHON, str(HERE / "port.py")]
        sides = ["--side", *spelled(choice)] if choice else []
        client = f"{shlex.join(port)} {{host}} {{port}} {self.port_options} {shlex.join(sides)}"
        with tempfile.NamedTemporaryFile("r", suffix=".json") as report:
            done = subprocess.run(
                [BUILD / "swimtest", "conform", "--client", client, "--json", report.name,
                 *self.conform_options, *(word for id in only for word in ("--only", id))],
                capture_output=True, text=True)
            if done.returncode > 1:
                sys.exit(done.stderr)
            results = json.loads(Path(report.name).read_text())["results"]
        return [Result(each["id"], each["verdict"], each["rulings"]) for each in results]

    def fault(self, text: str) -> None:
        self.faults += 1
        print(f"  {text}", flush=True)

    def check(self, title: str, choice: Choice, only: list[str]) -> list[Result]:
        """Reports each wrong failure."""
        results = self.conform(choice, only)
        verdicts = [result.verdict for result in results]
        counts = ", ".join(f"{verdicts.count(each)} {each}" for each in sorted(set(verdicts)))
        print(f"{title}: {counts}", flush=True)
        for result in filter(Result.failed, results):
            blamed = spelled(self.blame(choice, result.id)) if self.blames else []
            self.fault(" ".join([result.verdict, result.id, *blamed]))
        return results

    def blame(self, choice: Choice, id: str) -> Choice:
        """Halves the sides for as long as either half still fails the vector."""
        sides = list(choice.items())
        for half in dict(sides[:len(sides) // 2]), dict(sides[len(sides) // 2:]):
            if 0 < len(half) < len(choice) and any(map(Result.failed, self.conform(half, [id]))):
                return self.blame(half, id)
        return choice if len(choice) <= MOST_BLAMED else {}

    def each_side(self, names: list[str], quick: bool) -> None:
        followed = self.check("no switch", {}, self.only)
        for name, side in sides_of(names):
            ruling = RULING[name]
            own = [result.id for result in followed if ruling in result.rulings]
            if quick and not own:
                if ruling != FREE and not is_unseen(name, side):
                    self.fault(f"no vector tests {ruling}, for {name}={side}")
                continue
            only = own if quick else self.only
            results = self.check(f"{ruling} {name}={side}", {name: side}, only)
            differing = [result for result in results if result.verdict == "differs"]
            if ruling == FREE:
                for result in differing:
                    self.fault(f"differs {result.id} {name}={side}")
            elif own and not (is_unseen(name, side) or any(each.id in own for each in differing)):
                self.fault(f"unseen {ruling} {name}={side}")


def is_unseen(name: str, side: str) -> bool:
    return name in UNSEEN or f"{name}={side}" in UNSEEN


def sides_of(names: list[str]) -> Iterator[tuple[str, str]]:
    for name, sides in CHOICES.items():
        if not names or name in names or RULING[name] in names:
            yield from ((name, side) for side in sides)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kind", choices=["alone", "seen", "random", "crowds"])
    parser.add_argument("which", nargs="*", help="switches or rulings; or seeds, or crowds")
    parser.add_argument("--only", nargs="+", default=[], metavar="GLOB")
    parser.add_argument("--port", default="", metavar="'OPTIONS'", help="for port.py")
    parser.add_argument("--conform", default="", metavar="'OPTIONS'", help="for swimtest conform")
    parser.add_argument("--blame", action="store_true", help="find the sides behind each failure")
    arguments = parser.parse_args()
    survey = Survey(arguments)
    if arguments.kind in ("alone", "seen"):
        survey.each_side(arguments.which, quick=arguments.kind == "seen")
    else:
        choose = crowd if arguments.kind == "crowds" else random_subset
        for number in map(int, arguments.which or range(CROWDS)):
            survey.check(f"{arguments.kind} {number}", choose(number), arguments.only)
    print(f"{survey.faults} faults")
    return 1 if survey.faults else 0


if __name__ == "__main__":
    sys.exit(main())
