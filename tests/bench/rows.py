"""Each row of the benchmark. docs/performance.md explains the methods."""

import json
import math
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from subprocess import SubprocessError
from typing import Any

import eu
import program
from processes import BenchError, Command, Cost, run, serving
from table import Line

SERVER_CORE, CLIENT_CORE = 0, -1
KIB = 1024
FRAME_RATE = 30
FLAT = 1.2  # the most that a client may cost in the larger crowd, against one in the smaller
SECONDS_PER_KEY = 10
HOLD_RAMP = 40
Report = dict[str, Any]


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path
    repeats: int
    seconds: int
    divisor: int  # of every count of clients

    def server(self, *arguments: object) -> Command:
        return [self.build / "tests" / "bench_server", *arguments]

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def load(self, address: str, clients: int, *options: object, ramp: int = 0,
             core: int | None = CLIENT_CORE, memory: bool = False) -> tuple[Cost, Report]:
        path = self.scratch / "load.json"
        command = [self.build / "swimtest", "load", address, "--clients", clients, "--json", path,
                   "--duration", f"{self.seconds}s", "--ramp", f"{ramp}s", *options]
        path.unlink(missing_ok=True)
        # The report is judged, not the status: these runs are meant to reach the generator's limit.
        cost = run(command, ramp + self.seconds, core, memory, statuses=(0, 1, 3))
        if not path.exists():
            raise BenchError("the load run could not take place")
        return cost, json.loads(path.read_text())

    def wrk(self, address: str, clients: int, memory: bool = False) -> Cost:
        command = ["wrk", "-t1", f"-c{clients}", f"-d{self.seconds}s", f"http://{address}/"]
        return run(command, self.seconds, CLIENT_CORE, memory)

    def medians(self, measures: Mapping[str, Callable[[], float]]) -> dict[str, float]:
        """Takes turns, so that a change in the machine's speed falls on all alike."""
        samples: dict[str, list[float]] = {name: [] for name in measures}
        for _ in range(self.repeats):
            for name, measure in measures.items():
                samples[name].append(measure())
                print(f"  {name}: {samples[name][-1]:,.0f}", file=sys.stderr)
        return {name: median(values) for name, values in samples.items()}


def is_sound(report: Report, clients: int) -> bool:
    """Whether every client was held to the end, and every action answered."""
    actions = report["actions"]
    return bool(report["clients"]["peak"] == report["clients"]["connections"] == clients
                and not any(report["errors"].values())
                and actions["answered"] == actions["planned"] > 0)


def require_sound(report: Report, clients: int) -> None:
    if not is_sound(report, clients):
        raise BenchError("the load run fell short: " + " ".join(report["reasons"]))


def round_trips(bench: Bench) -> list[Line]:
    clients = 1000 // bench.divisor

    def ours() -> float:
        with serving(bench.server("swimmer"), SERVER_CORE) as (address, _):
            cost, report = bench.load(address, clients, "--rate", "max", "--workers", 1)
        require_sound(report, clients)
        return int(report["actions"]["answered"]) / cost.cpu_seconds

    def wrk() -> float:
        with serving(bench.server("http"), SERVER_CORE) as (address, _):
            cost = bench.wrk(address, clients)
        found = re.search(r"(\d+) requests in", cost.output)
        if found is None:
            raise BenchError("wrk said: " + cost.output)
        return int(found[1]) / cost.cpu_seconds

    def bare() -> float:
        client = bench.build / "tests" / "bench_client"
        with serving(bench.server("swimmer"), SERVER_CORE) as (address, _):
            cost = run([client, address, clients, f"{bench.seconds}s"], bench.seconds, CLIENT_CORE)
        return int(cost.output) / cost.cpu_seconds

    rates = bench.medians({"swimtest": ours, "wrk": wrk, "bare epoll": bare})
    what, rate = f"Round trips a CPU second, {clients:,} connections", rates["swimtest"]
    return [
        Line(what, f"{rate:,.0f}", f"{peer} {rates[peer]:,.0f}", rate / rates[peer],
             f"ratio at least {least}", rate / rates[peer] >= least)
        for peer, least in (("wrk", 1.2), ("bare epoll", 0.9))
    ]


def execution_unit(bench: Bench) -> list[Line]:
    try:
        timings = eu.measure(bench.build / "tests" / "eu_bench", repeats=bench.repeats)
    except (OSError, RuntimeError, SubprocessError) as error:
        raise BenchError(str(error)) from error
    mean = eu.mean_ratio(timings.values())
    return [
        *(Line(f"Execution unit, {kernel.replace('_', ' ')}", f"{timing.eu_s:.3f} s",
               f"Lua 5.4 {timing.lua_s:.3f} s", timing.ratio)
          for kernel, timing in timings.items()),
        Line("Execution unit, geometric mean", "", "", mean, f"ratio at most {eu.TARGET}",
             mean <= eu.TARGET),
    ]


def run_program(bench: Bench, clients: int, memory: bool = False) -> tuple[Cost, Report]:
    source = bench.write("program.asm", program.text())
    with serving(bench.server("swimmer", source), SERVER_CORE) as (address, _):
        cost, report = bench.load(address, clients, "--rate", clients / SECONDS_PER_KEY,
                                  "--workers", 1, ramp=2, memory=memory)
    require_sound(report, clients)
    if not 0 < report["vm"]["frames"] * program.OPCODES_PER_FRAME <= report["vm"]["opcodes"]:
        raise BenchError(f"the clients did not run the program: {report['vm']}")
    return cost, report


def memory(bench: Bench) -> list[Line]:
    few, many = 1000 // bench.divisor, 9000 // bench.divisor

    def ours(clients: int) -> int:
        return run_program(bench, clients, memory=True)[0].peak_bytes

    def wrk(clients: int) -> int:
        with serving(bench.server("http"), SERVER_CORE) as (address, _):
            return bench.wrk(address, clients, memory=True).peak_bytes

    slopes = bench.medians({"swimtest": lambda: (ours(many) - ours(few)) / (many - few),
                            "wrk": lambda: (wrk(many) - wrk(few)) / (many - few)})
    own, peer = slopes["swimtest"] / KIB, slopes["wrk"] / KIB
    return [Line(f"Memory a client, shared {program.WORDS:,}-word program", f"{own:.2f} KiB",
                 f"wrk {peer:.2f} KiB, with no VM", own / peer, "at most 6 KiB", own <= 6)]


def frames(bench: Bench) -> list[Line]:
    clients = 10000 // bench.divisor
    results = []
    for _ in range(bench.repeats):
        cost, report = run_program(bench, clients)
        ran, late = report["vm"]["frames"], report["vm"]["frames_late"]
        if ran + late < 0.99 * clients * FRAME_RATE * bench.seconds:
            raise BenchError(f"frames went uncounted: {report['vm']}")
        results.append((late / (ran + late), 1e6 * cost.cpu_seconds / ran))
    share, each = (median(column) for column in zip(*results))
    return [Line(f"Late frames, {clients:,} clients at {program.OPCODES_PER_FRAME:,} opcodes and "
                 f"{FRAME_RATE} Hz, one worker", f"{share:.2%}, at {each:.2f} us a frame",
                 target="under 1%", met=share < 0.01)]


HOLD_SCENARIO = {
    "format": 1,
    "ready": {"memory": 0, "equals": 1},
    "populations": [{"name": "idle", "device": {"frame_rate": 1}}],
    "steps": [{"loop": [
        {"name": "key", "key": "space", "await": {"data": 1}},
        {"think": f"{SECONDS_PER_KEY}s"},
    ]}],
}


def hold(bench: Bench, clients: int, capacity: int) -> tuple[Report, dict[tuple[str, str], float]]:
    """Also gives what the run cost, by what was measured and its unit."""
    scenario = bench.write("hold.json", json.dumps(HOLD_SCENARIO))
    command = [bench.build / "swimtest", "serve", "--clients", capacity, "--duration", "1h"]
    with serving(command) as (address, server):
        generator, report = bench.load(address, clients, "--scenario", scenario,
                                       ramp=HOLD_RAMP // bench.divisor, core=None, memory=True)
    costs = {}
    for side, cost in (("Generator", generator), ("Demo server", server)):
        costs[f"{side}'s memory", "KiB"] = cost.peak_bytes / KIB
        costs[f"{side}'s CPU", "us"] = cost.cpu_seconds * 1e6
    return report, costs


def scale(bench: Bench) -> list[Line]:
    """Fixed costs are taken off, since they would flatter the larger crowd."""
    few, many = 10000 // bench.divisor, 100000 // bench.divisor
    fixed = hold(bench, 1, many)[1]
    report, small = hold(bench, few, many)
    require_sound(report, few)
    report, large = hold(bench, many, many)
    actions = report["actions"]
    lines = [Line("Clients held against the demo server",
                  f"{report['clients']['peak']:,}; {actions['answered']:,} of "
                  f"{actions['planned']:,} keys answered", target=f"{many:,}",
                  met=is_sound(report, many))]
    if not is_sound(report, many):
        print(*report["reasons"], sep="\n", file=sys.stderr)
        return lines
    for what, unit in fixed:
        at_few = (small[what, unit] - fixed[what, unit]) / (few - 1)
        at_many = (large[what, unit] - fixed[what, unit]) / (many - 1)
        ratio = at_many / at_few if at_few > 0 else math.inf
        lines.append(Line(f"{what} a client at {many:,}", f"{at_many:.2f} {unit}",
                          f"{at_few:.2f} {unit} at {few:,}", ratio, f"ratio at most {FLAT}",
                          ratio <= FLAT))
    return lines


ROWS: dict[str, Callable[[Bench], list[Line]]] = {
    "round-trips": round_trips,
    "eu": execution_unit,
    "memory": memory,
    "frames": frames,
    "scale": scale,
}
