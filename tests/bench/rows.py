"""Each row of the benchmark. docs/performance.md explains the methods."""

import json
import math
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mean, median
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
WRK_COUNT = r"(\d+) requests in"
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

    def load_command(self, address: str, clients: int, seconds: int, *options: object) -> Command:
        return [self.build / "swimtest", "load", address, "--clients", clients,
                "--json", self.scratch / "load.json", "--duration", f"{seconds}s", *options]

    def take_report(self, cost: Cost) -> Report:
        """Any verdict will do, since these runs are meant to reach the generator's limit."""
        path = self.scratch / "load.json"
        if not path.exists():
            raise BenchError(f"the load run could not take place, and exited with {cost.status}")
        text = path.read_text()
        path.unlink()
        if cost.status not in (0, 1, 3):
            raise BenchError(f"the load run exited with {cost.status}")
        report: Report = json.loads(text)
        return report

    def load(self, address: str, clients: int, *options: object, ramp: int,
             core: int | None = CLIENT_CORE, server: Cost | None = None) -> tuple[Cost, Report]:
        command = self.load_command(address, clients, self.seconds, "--ramp", f"{ramp}s", *options)
        [cost] = run([command], ramp + self.seconds, core, server)
        return cost, self.take_report(cost)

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


def wrk_command(address: str, clients: int, seconds: int) -> Command:
    return ["wrk", "-t1", f"-c{clients}", f"-d{seconds}s", f"http://{address}/"]


def peer_count(cost: Cost, pattern: str) -> int:
    found = re.search(pattern, cost.output)
    if cost.status != 0 or found is None:
        raise BenchError(f"a peer exited with {cost.status}, and said: {cost.output}")
    return int(found[1])


def race(bench: Bench, clients: int) -> dict[str, float]:
    """Round trips for each CPU second. A machine's speed drifts, so the three take short turns."""
    seconds = 3 * bench.seconds
    with ExitStack() as stack:
        for_ours, for_wrk, for_bare = (
            stack.enter_context(serving(bench.server(protocol), SERVER_CORE))[0]
            for protocol in ("swimmer", "http", "swimmer"))
        ours, wrk, bare = run([
            bench.load_command(for_ours, clients, seconds, "--rate", "max", "--workers", 1),
            wrk_command(for_wrk, clients, seconds),
            [bench.build / "tests" / "bench_client", for_bare, clients, f"{seconds}s"],
        ], seconds, CLIENT_CORE)
    report = bench.take_report(ours)
    require_sound(report, clients)
    rates = {"swimtest": report["actions"]["answered"] / ours.cpu_seconds,
             "wrk": peer_count(wrk, WRK_COUNT) / wrk.cpu_seconds,
             "bare epoll": peer_count(bare, r"(\d+)") / bare.cpu_seconds}
    print(" ", *(f"{name} {rate:,.0f} " for name, rate in rates.items()), file=sys.stderr)
    return rates


def round_trips(bench: Bench) -> list[Line]:
    clients = 1000 // bench.divisor
    races = [race(bench, clients) for _ in range(bench.repeats)]
    rates = {name: mean(each[name] for each in races) for name in races[0]}
    what, rate = f"Round trips a CPU second, {clients:,} connections", rates["swimtest"]
    return [
        Line(what, f"{rate:,.0f}", f"{peer} {rates[peer]:,.0f}", rate / rates[peer],
             f"ratio at least {least}", rate / rates[peer] >= least)
        for peer, least in (("wrk", 1.2), ("bare epoll", 0.9))
    ]


def fixed_rate(bench: Bench) -> list[Line]:
    clients, rate = 1000 // bench.divisor, 50000 // bench.divisor

    def nanoseconds_each() -> float:
        with serving(bench.server("swimmer"), SERVER_CORE) as (address, _):
            cost, report = bench.load(address, clients, "--rate", rate, "--workers", 1, ramp=0)
        require_sound(report, clients)
        return 1e9 * cost.cpu_seconds / int(report["actions"]["answered"])

    each = bench.medians({"swimtest": nanoseconds_each})["swimtest"]
    return [Line(f"CPU an action at a fixed {rate:,} a second, one worker",
                 f"{each / 1000:.1f} us")]


def execution_unit(bench: Bench) -> list[Line]:
    try:
        timings = eu.measure(bench.build / "tests" / "eu_bench", repeats=bench.repeats)
    except (OSError, RuntimeError, SubprocessError) as error:
        raise BenchError(str(error)) from error
    overall = eu.mean_ratio(timings.values())
    return [
        *(Line(f"Execution unit, {kernel.replace('_', ' ')}", f"{timing.eu_s:.3f} s",
               f"Lua 5.4 {timing.lua_s:.3f} s", timing.ratio)
          for kernel, timing in timings.items()),
        Line("Execution unit, geometric mean", "", "", overall, f"ratio at most {eu.TARGET}",
             overall <= eu.TARGET),
    ]


def run_program(bench: Bench, clients: int, memory: bool = False) -> tuple[Cost, Report]:
    source = bench.write("program.asm", program.text())
    with serving(bench.server("swimmer", source), SERVER_CORE) as (address, server):
        cost, report = bench.load(address, clients, "--rate", clients / SECONDS_PER_KEY,
                                  "--workers", 1, ramp=2, server=server if memory else None)
    require_sound(report, clients)
    if not 0 < report["vm"]["frames"] * program.OPCODES_PER_FRAME <= report["vm"]["opcodes"]:
        raise BenchError(f"the clients did not run the program: {report['vm']}")
    return cost, report


def memory(bench: Bench) -> list[Line]:
    few, many = 1000 // bench.divisor, 9000 // bench.divisor

    def ours(clients: int) -> int:
        return run_program(bench, clients, memory=True)[0].peak_bytes

    def wrk(clients: int) -> int:
        with serving(bench.server("http"), SERVER_CORE) as (address, server):
            [cost] = run([wrk_command(address, clients, bench.seconds)], bench.seconds, CLIENT_CORE,
                         server)
        peer_count(cost, WRK_COUNT)
        return cost.peak_bytes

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
    "steps": [{"loop": [
        {"name": "key", "key": "space", "await": {"data": 1}},
        {"think": f"{SECONDS_PER_KEY}s"},
    ]}],
}


def hold(bench: Bench, clients: int, capacity: int,
         frame_rate: int = 1) -> tuple[Report, dict[tuple[str, str], float]]:
    """Also gives what the run cost, by what was measured and its unit."""
    populations = [{"name": "idle", "device": {"frame_rate": frame_rate}}]
    scenario = bench.write("hold.json", json.dumps({**HOLD_SCENARIO, "populations": populations}))
    command = [bench.build / "swimtest", "serve", "--clients", capacity, "--duration", "1h"]
    with serving(command) as (address, server):
        generator, report = bench.load(address, clients, "--scenario", scenario,
                                       ramp=HOLD_RAMP // bench.divisor, core=None, server=server)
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


def demo_frames(bench: Bench) -> list[Line]:
    """The crowd is held for long enough that the lighter load of the ramp does not hide it."""
    longer = replace(bench, seconds=8 * bench.seconds)
    lines = []
    for clients in (50000 // bench.divisor, 100000 // bench.divisor):
        report, costs = hold(longer, clients, clients, FRAME_RATE)
        ran, late = report["vm"]["frames"], report["vm"]["frames_late"]
        if report["clients"]["peak"] != clients or ran == 0:
            raise BenchError("the load run fell short: " + " ".join(report["reasons"]))
        each = costs["Generator's CPU", "us"] / ran
        lines.append(Line(f"Late frames, {clients:,} demo clients at {FRAME_RATE} Hz",
                          f"{late / (ran + late):.2%}, at {each:.2f} us a frame"))
    return lines


ROWS: dict[str, Callable[[Bench], list[Line]]] = {
    "round-trips": round_trips,
    "fixed-rate": fixed_rate,
    "eu": execution_unit,
    "memory": memory,
    "frames": frames,
    "scale": scale,
    "demo-frames": demo_frames,
}
