"""Runs the unchanged harness against a client, and says whether the vectors caught it."""

import json
import shlex
import signal
import subprocess
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from workshop import SetupError

# Some of the client's code runs only on some devices. The later ones are tried only on survivors.
DEVICES = {
    "default": "",
    "small": "--endian big --feature stack_size=8 --feature program_size=256 "
             "--feature max_packet_size=64 --feature data_size=4 --feature resource_size=16 "
             "--feature image_slots=4 --without sound",
    "bare": "--without eu --without screen --without gzip --without encryption "
            "--without pc_keyboard --without mouse --feature sound_slots=2",
}
ANSWER_TIMEOUT = "3s"
RUN_SECONDS = 120
GRACE_SECONDS = 10
CLIENT_KIB = 1 << 20
SUSPECTS_COUNTED = 3
EXIT_BAD_INPUT = 2


class Fate(str, Enum):
    CAUGHT = "caught"
    STRICT = "caught only with --strict"
    SURVIVED = "survived"


@dataclass(frozen=True)
class Run:
    """What one `swimtest conform` said."""

    passed: bool
    first_failure: str
    is_required: bool  # that failure is no open point
    suspects: list[str]


@dataclass(frozen=True)
class Finding:
    fate: Fate
    device: str = ""
    vector: str = ""
    suspects: tuple[str, ...] = ()


def _finish(process: "subprocess.Popen[str]") -> str:
    """An interrupted harness still writes its report, and ends its client."""
    try:
        return process.communicate(timeout=RUN_SECONDS)[1]
    except subprocess.TimeoutExpired:
        process.send_signal(signal.SIGINT)
    try:
        return process.communicate(timeout=GRACE_SECONDS)[1]
    finally:
        process.kill()


@dataclass(frozen=True)
class Judge:
    swimtest: Path
    options: list[str]
    devices: list[str]
    limit_memory: bool  # AddressSanitizer cannot start under a limit

    def conform(self, client: Path, device: str, *options: str) -> Run:
        limits = "ulimit -c 0; " + (f"ulimit -v {CLIENT_KIB}; " if self.limit_memory else "")
        launch = f"{limits}exec {shlex.quote(str(client))} client {{host}}:{{port}} "
        path = client.with_name("report.json")
        path.unlink(missing_ok=True)
        command = [str(self.swimtest), "conform", "--client", launch + DEVICES[device], "--seed",
                   "1", "--timeout", ANSWER_TIMEOUT, "--json", str(path), *self.options, *options]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True, errors="replace") as process:
            complaint = _finish(process)
        if process.returncode < 0 or process.returncode == EXIT_BAD_INPUT or not path.exists():
            raise SetupError(f"the harness ended with {process.returncode}: {complaint}")
        report = json.loads(path.read_text())
        failures = [result for result in report["results"]
                    if result["verdict"] in ("fail", "error")]
        if report["partial"] and not failures:
            raise SetupError(f"the harness was interrupted, or took over {RUN_SECONDS} s")
        return Run(
            passed=process.returncode == 0,
            first_failure=failures[0]["id"] if failures else report.get("problem", ""),
            is_required=not failures or not failures[0]["rulings"],
            suspects=report["suspects"][:SUSPECTS_COUNTED],
        )

    def check_faultless(self, client: Path) -> None:
        """If the vectors failed a client with no fault, they would seem to catch every one."""
        for device in self.devices:
            run = self.conform(client, device, "--strict")
            if not run.passed:
                raise SetupError(f"with no fault in it, the {device} device fails: "
                                 f"{run.first_failure}")

    def judge(self, client: Path, with_suspects: bool) -> Finding:
        for device in self.devices:
            finding = (self._judge_in_full if with_suspects else self._judge_fast)(client, device)
            if finding.fate != Fate.SURVIVED:
                return finding
        return Finding(Fate.SURVIVED)

    def _judge_fast(self, client: Path, device: str) -> Finding:
        """A strict run comes first, since it alone settles most faults, and every survivor."""
        strict = self.conform(client, device, "--strict", "--fail-fast")
        if strict.passed:
            return Finding(Fate.SURVIVED)
        plain = strict if strict.is_required else self.conform(client, device, "--fail-fast")
        if plain.passed:
            return Finding(Fate.STRICT, device, strict.first_failure)
        return Finding(Fate.CAUGHT, device, plain.first_failure)

    def _judge_in_full(self, client: Path, device: str) -> Finding:
        for fate, options in (Fate.CAUGHT, ()), (Fate.STRICT, ("--strict",)):
            run = self.conform(client, device, *options)
            if not run.passed:
                return Finding(fate, device, run.first_failure, tuple(run.suspects))
        return Finding(Fate.SURVIVED)
