"""Runs the programs under measurement, and reads what they cost from the kernel."""

import itertools
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Command = Sequence[object]
SAMPLE_SECONDS = 0.2
TURN_SECONDS = 0.1
GRACE_SECONDS = 60


class BenchError(Exception):
    """A row could not be measured."""


@dataclass
class Cost:
    """Of a process and its children."""

    pid: int
    cpu_seconds: float = 0
    peak_bytes: int = 0
    output: str = ""
    status: int = 0

    def sample_memory(self) -> None:
        """Counts the heap and the stack, and a page that workers share since their fork only once.

        Resident sizes would add a megabyte of noise, in pages of libraries and of a parent's heap.
        """
        total = 0
        with suppress(OSError):
            children = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
            for pid in (self.pid, *children):
                sizes = Path(f"/proc/{pid}/smaps_rollup").read_text()
                total += sum(1024 * int(size) for size in re.findall(r"Pss_Anon: +(\d+)", sizes))
        self.peak_bytes = max(self.peak_bytes, total)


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


def finish(process: "subprocess.Popen[str]", cost: Cost, seconds: float,
           sampled: Sequence[Cost] = ()) -> None:
    deadline = time.monotonic() + seconds + GRACE_SECONDS
    while time.monotonic() < deadline:
        for each in sampled:
            each.sample_memory()
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid != 0:
            cost.status = process.returncode = os.waitstatus_to_exitcode(status)
            cost.cpu_seconds = usage.ru_utime + usage.ru_stime
            return
        time.sleep(SAMPLE_SECONDS)
    raise BenchError(f"{process.args!r} did not end in time")


def take_turns(processes: Sequence["subprocess.Popen[str]"], seconds: float) -> None:
    """Lets one process run at a time. Each must be a single one, with no children."""
    for process in processes:
        os.kill(process.pid, signal.SIGSTOP)
    for process in itertools.islice(itertools.cycle(processes), round(seconds / TURN_SECONDS)):
        os.kill(process.pid, signal.SIGCONT)
        time.sleep(TURN_SECONDS)
        os.kill(process.pid, signal.SIGSTOP)
    for process in processes:
        os.kill(process.pid, signal.SIGCONT)


def run(commands: Sequence[Command], seconds: float, core: int | None,
        server: Cost | None = None) -> list[Cost]:
    """Runs programs that should each take about `seconds`. Several take turns over that time.

    With a `server`, which is for a single program, the memory of both is measured.
    """
    with ExitStack() as stack:
        outputs = [stack.enter_context(tempfile.TemporaryFile("w+")) for _ in commands]
        processes = []
        for command, output in zip(commands, outputs):
            processes.append(stack.enter_context(spawn(command, core, output)))
            stack.callback(processes[-1].kill)
        if len(processes) > 1:
            take_turns(processes, seconds)
        costs = [Cost(process.pid) for process in processes]
        for process, output, cost in zip(processes, outputs, costs):
            finish(process, cost, seconds, () if server is None else (cost, server))
            output.seek(0)
            cost.output = output.read()
    return costs


@contextmanager
def serving(command: Command, core: int | None = None) -> Iterator[tuple[str, Cost]]:
    """Gives a server's address, and its cost, whose CPU time is filled in when the block ends."""
    with spawn(command, core, subprocess.PIPE) as process:
        cost = Cost(process.pid)
        try:
            assert process.stdout is not None
            line = process.stdout.readline()
            if not line.startswith("listening on "):
                raise BenchError(f"{process.args!r} did not start")
            yield line.split()[-1], cost
            process.terminate()
            finish(process, cost, 0)
        finally:
            process.kill()
