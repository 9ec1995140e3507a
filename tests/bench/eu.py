"""The execution unit against Lua 5.4, on kernels written once in each language.

Usage: eu.py BUILD/tests/eu_bench [--all]
"""

import argparse
import statistics
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).resolve().parent / "eu"
TARGET = 0.5
TIME_LIMIT_S = 120
TIME_LUA = "local start = os.clock(); print(dofile(), os.clock() - start)"

# Each kernel, and the result that both of its forms must give. The target is about the first
# three; the others show that the speed does not depend on which loops were chosen.
KERNELS = {"arithmetic": 3205521856, "sieve": 616800, "insertion_sort": 3495381043}
FURTHER_KERNELS = {
    "matrix": 79881603, "collatz": 6135095, "fibonacci": 2178309, "checksum": 1475271806,
}


class Timing(NamedTuple):
    """The least CPU time that each form of one kernel took."""

    eu_s: float
    lua_s: float

    @property
    def ratio(self) -> float:
        return self.eu_s / self.lua_s


def run(command: list[str], text: str, expected: int) -> float:
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True,
                          timeout=TIME_LIMIT_S)
    result, seconds = done.stdout.split()[:2]
    if int(result) != expected:
        raise RuntimeError(f"{' '.join(command)} gave {result}, not {expected}")
    return float(seconds)


def time_kernel(eu_bench: Path, name: str, expected: int, repeats: int) -> Timing:
    """Runs the two forms in turn, so that a busy spell on the machine slows both."""
    lua = (FOLDER / f"{name}.lua").read_text()
    pairs = [
        (run([str(eu_bench), str(FOLDER / f"{name}.asm")], "", expected),
         run(["lua5.4", "-e", TIME_LUA], lua, expected))
        for _ in range(repeats)
    ]
    return Timing(min(eu for eu, _ in pairs), min(lua for _, lua in pairs))


def measure(eu_bench: Path, further: bool = False, repeats: int = 5) -> dict[str, Timing]:
    """Times the three kernels of the target, or else the further ones."""
    kernels = FURTHER_KERNELS if further else KERNELS
    return {name: time_kernel(eu_bench, name, result, repeats) for name, result in kernels.items()}


def mean_ratio(timings: Iterable[Timing]) -> float:
    return statistics.geometric_mean(timing.ratio for timing in timings)


def show(timings: dict[str, Timing]) -> float:
    for name, timing in timings.items():
        print(f"{name:16} {timing.eu_s:7.3f} s   Lua {timing.lua_s:7.3f} s   {timing.ratio:.2f}")
    mean = mean_ratio(timings.values())
    print(f"{'geometric mean':44}{mean:5.2f}")
    return mean


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("eu_bench", type=Path)
    parser.add_argument("--all", action="store_true", help="time the further kernels too")
    arguments = parser.parse_args()
    mean = show(measure(arguments.eu_bench))
    if arguments.all:
        show(measure(arguments.eu_bench, further=True))
    return 0 if mean <= TARGET else 1


if __name__ == "__main__":
    raise SystemExit(main())
