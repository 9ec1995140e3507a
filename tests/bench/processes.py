"""Runs the programs under measurement, and reads what they cost from the kernel."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Command = Sequence[object]
SAMPLE_SECONDS = 0.2
GRACE_SECONDS = 60


class BenchError(Exception):
    """A row could not be measured."""


@dataclass
class Cost:
    """Of a process and its children."""

    cpu_seconds: float = 0
    peak_bytes: int = 0
    output: str = ""


def peak_bytes(root: int) -> int:
    """Not from rusage, whose peak is one process's and includes that of its parent before exec."""
    total = 0
    for path in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError, KeyError):
            fields = dict(line.split(":", 1) for line in path.read_text().splitlines())
            if root in (int(fields["Pid"]), int(fields["PPid"])):
                total += 1024 * int(fields["VmHWM"].split()[0])
    return total


def spawn(command: Command, core: int | None, output: int | IO[str]) -> "subprocess.Popen[str]":
    """`core` indexes the cores that this process may use; None leaves the choice to the kernel."""
    cores = sorted(os.sched_getaffinity(0))
    allowed = cores if core is None else [cores[core]]
    try:
        return subprocess.Popen(
            [str(word) for word in command], stdin=subprocess.PIPE, stdout=output, text=True,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
    except FileNotFoundError as error:
        raise BenchError(f"{command[0]} is missing; ./dev bench installs and builds it") from error


def finish(process: "subprocess.Popen[str]", cost: Cost, seconds: float, sample: bool) -> None:
    deadline = time.monotonic() + seconds + GRACE_SECONDS
    while time.monotonic() < deadline:
        if sample:
            cost.peak_bytes = max(cost.peak_bytes, peak_bytes(process.pid))
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid != 0:
            process.returncode = os.waitstatus_to_exitcode(status)
            cost.cpu_seconds = usage.ru_utime + usage.ru_stime
            return
        time.sleep(SAMPLE_SECONDS)
    raise BenchError(f"{process.args!r} did not end in time")


def run(command: Command, seconds: float, core: int | None, memory: bool = False,
        statuses: Sequence[int] = (0,)) -> Cost:
    """Runs a program that should take about `seconds`, and end with one of the `statuses`."""
    cost = Cost()
    with tempfile.TemporaryFile("w+") as output, spawn(command, core, output) as process:
        try:
            finish(process, cost, seconds, memory)
        finally:
            process.kill()
        output.seek(0)
        cost.output = output.read()
    if process.returncode not in statuses:
        raise BenchError(f"{process.args!r} exited with {process.returncode}")
    return cost


@contextmanager
def serving(command: Command, core: int | None = None) -> Iterator[tuple[str, Cost]]:
    """Gives a server's address, and its cost, which is filled in when the block ends."""
    cost = Cost()
    with spawn(command, core, subprocess.PIPE) as process:
        try:
            assert process.stdout is not None
            line = process.stdout.readline()
            if not line.startswith("listening on "):
                raise BenchError(f"{process.args!r} did not start")
            yield line.split()[-1], cost
            cost.peak_bytes = peak_bytes(process.pid)
            process.terminate()
            finish(process, cost, 0, sample=False)
        finally:
            process.kill()
