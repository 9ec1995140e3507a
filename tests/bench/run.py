#!/usr/bin/env python3
"""Measures swimtest beside its peers, on loopback, and prints a Markdown table.

Exit status: 0 if every target was met, 1 if one was missed, 3 if a row could not be measured.
"""

import argparse
import os
import platform
import re
import resource
import sys
import tempfile
from pathlib import Path

from processes import BenchError
from rows import ROWS, Bench
from table import Line, markdown

ROOT = Path(__file__).resolve().parents[2]


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)} (default: all)")
    parser.add_argument("--repeats", type=positive, default=5, help="of each run (default 5)")
    parser.add_argument("--seconds", type=positive, default=5, help="of each run (default 5)")
    parser.add_argument("--quick", action="store_true",
                        help="a tenth of the clients, once, for a second: it checks the benchmark")
    parser.add_argument("--build", type=Path, help="the build folder",
                        default=os.environ.get("SWIMTEST_BUILD", ROOT / "build"))
    arguments = parser.parse_args()
    for name in arguments.rows:
        if name not in ROWS:
            parser.error(f"there is no row {name}; choose from {', '.join(ROWS)}")
    return arguments


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
            f"Linux {platform.release()}")


def main() -> int:
    arguments = parse_arguments()
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    sizes = (1, 1, 10) if arguments.quick else (arguments.repeats, arguments.seconds, 1)
    lines: list[Line] = []
    status = 0
    with tempfile.TemporaryDirectory(prefix="swimtest-bench-") as scratch:
        bench = Bench(arguments.build, Path(scratch), *sizes)
        try:
            for name in arguments.rows or ROWS:
                print(f"measuring {name}", file=sys.stderr)
                try:
                    lines += ROWS[name](bench)
                except BenchError as error:
                    print(f"{name} could not be measured: {error}", file=sys.stderr)
                    status = 3
        except KeyboardInterrupt:
            status = 130
    print(f"{describe_machine()}\n\n{markdown(lines)}")
    return status or int(any(line.met is False for line in lines))


if __name__ == "__main__":
    sys.exit(main())
