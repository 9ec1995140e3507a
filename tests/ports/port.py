"""Runs the contrarian client. Its switches are listed in contrarian/sides.py."""

import argparse
import sys
from ipaddress import IPv4Address
from pathlib import Path

from contrarian.faults import Quit
from contrarian.link import Link
from contrarian.loop import Loop
from contrarian.machine import Machine
from contrarian.natives import natives_of
from contrarian.profile import FEATURES, NUMBERS, Profile, read_constants
from contrarian.reset import write_netstate
from contrarian.sides import CHOICES, CROWDS, Sides, crowd, random_subset

DEFAULT_CONSTANTS = Path(__file__).resolve().parents[2] / "core" / "swimmer.const"
# Events nest, and each level takes a dozen Python frames.
RECURSION_LIMIT = 10_000


def side(text: str) -> tuple[str, str]:
    name, _, choice = text.partition("=")
    if name not in CHOICES or choice not in ("", *CHOICES[name]):
        raise ValueError(text)
    return name, choice


def feature(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if name not in NUMBERS:
        raise ValueError(text)
    return name, int(value, 0)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("host", type=IPv4Address, help="in 127.0.0.0/8")
    parser.add_argument("port", type=int)
    parser.add_argument("--const", type=Path, default=DEFAULT_CONSTANTS, metavar="FILE")
    parser.add_argument("--endian", choices=["little", "big"], default="little")
    parser.add_argument("--without", choices=FEATURES, nargs="+", default=[], metavar="FV_NAME")
    parser.add_argument("--feature", type=feature, nargs="+", default=[], metavar="FV_NAME=VALUE")
    parser.add_argument("--crowd", type=int, choices=range(CROWDS), help="the switches all at once")
    parser.add_argument("--random", type=int, metavar="SEED", help="some of the switches")
    parser.add_argument("--side", type=side, nargs="+", default=[], metavar="SWITCH=SIDE",
                        help="with no SIDE, follow the ruling after all")
    parser.add_argument("--type", metavar="TEXT", help="what to enter when asked for a line")
    arguments = parser.parse_args()
    if not arguments.host.is_loopback:
        parser.error("it connects to loopback only")
    return arguments


def profile_of(arguments: argparse.Namespace) -> Profile:
    sides = {} if arguments.crowd is None else crowd(arguments.crowd)
    sides |= {} if arguments.random is None else random_subset(arguments.random)
    sides |= dict(arguments.side)
    return Profile(read_constants(arguments.const), arguments.endian, Sides(**sides),
                   arguments.without, dict(arguments.feature), arguments.type)


def main() -> int:
    arguments = parse_arguments()
    sys.setrecursionlimit(RECURSION_LIMIT)
    profile = profile_of(arguments)
    machine = Machine(profile, natives_of(profile), write_netstate)
    link = Link(machine, arguments.host, arguments.port)
    try:
        Loop(machine, link).run()
    except Quit as quit:
        link.close()
        return quit.status
    print("no server", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
