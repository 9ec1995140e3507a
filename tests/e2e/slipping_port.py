"""The contrarian client with one slip in it: slipping_port.py SLIP HOST PORT [OPTION]..."""

import importlib
import os
import signal
import sys

from kit import ROOT

sys.path.insert(0, str(ROOT / "tests" / "ports"))
port = importlib.import_module("port")
opcodes = importlib.import_module("contrarian.opcodes")
branches = importlib.import_module("contrarian.branches")
natives = importlib.import_module("contrarian.natives")


def unsigned_min():
    opcodes.OPERATIONS["MIN"] = lambda eu, target, *pair: eu.registers.write(
        target, [min(value & 0xFFFFFFFF for value in pair)])


def signed_distance():
    def branch(eu, _, n1, n0):
        eu.pc += (n1 << 8) + (n0 ^ 0x80) - 0x80
    branches.BRANCHES["OP_BRAF"] = branch


def short_copy():
    copy = natives.ALWAYS["CALL_MEMCPY"]

    def shorter(machine):
        count = machine.r[2]
        machine.r[2] = min(count, 2)
        copy(machine)
        machine.r[2] = count
    natives.ALWAYS["CALL_MEMCPY"] = shorter


def before_madd(mishap):
    madd = opcodes.OPERATIONS["MADD"]

    def slipping(eu, target, left, right):
        mishap(eu, left)
        madd(eu, target, left, right)
    opcodes.OPERATIONS["MADD"] = slipping


def once():
    pending = [True]

    def spoil(eu, _):
        if pending and pending.pop():
            eu.r[200] ^= 1
    before_madd(spoil)


SLIPS = {
    "min": unsigned_min,
    "distance": signed_distance,
    "copy": short_copy,
    "once": once,
    "crash": lambda: before_madd(lambda _, left: left < 0 and os.abort()),
    "hang": lambda: before_madd(lambda _, left: left < 0 and signal.pause()),
}

if __name__ == "__main__":
    SLIPS[sys.argv.pop(1)]()
    sys.exit(port.main())
