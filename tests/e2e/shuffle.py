"""Other numbers for every name, as a port that chose its own might have."""

import random

from kit import CONSTANTS

HIGH_RESET_FLAGS = ["RES_QUIT", "RES_CLEAR_SRAM"]
IO_WORDS = {"IO_APPID": 4, "IO_SRAM": 8}


def named(*prefixes, without=()):
    return [name for name in CONSTANTS if name.startswith(prefixes) and name not in without]


def bits(lowest, highest):
    return [1 << bit for bit in range(lowest, highest + 1)]


def shuffled(seed):
    """A valid table, as a dict. One seed always gives the same one."""
    chance = random.Random(seed)
    table = {"FV_CUSTOM": chance.randrange(64, 256)}
    for names, choices in [
        (named("CMD_"), range(256)),
        (named("MATTR_"), range(256)),
        ([name for name in CONSTANTS if name.endswith("_MEM") and name.count("_") == 1], range(64)),
        (named("MEM_"), bits(6, 30)),
        (named("VEC_", "CALL_"), range(256)),
        (named("OP_"), range(256)),
        (named("EXCP_"), range(1, 256)),
        (named("FV_", without=["FV_CUSTOM"]), range(1, table["FV_CUSTOM"])),
        (named("RTYPE_"), range(0x5200, 0x5300)),
        (named("RES_", without=HIGH_RESET_FLAGS), bits(0, 15)),
        (HIGH_RESET_FLAGS, bits(16, 31)),
        (named("MC_"), bits(24, 31)),
        (named("KEY_"), range(0x10000, 0x10100)),
        *((named(prefix), range(16)) for prefix in ["NS_", "RC_", "SFMT_", "INP_", "ENCR_"]),
        *((named(prefix), bits(0, 31)) for prefix in ["IMG_", "TS_", "ALERT_", "RR_", "GPAD_"]),
    ]:
        table.update(zip(names, chance.sample(choices, len(names))))
    registers = named("IO_", without=["IO_MEM"])
    chance.shuffle(registers)
    offset = 0
    for name in registers:
        table[name] = offset + (chance.randrange(4) == 0)
        offset = table[name] + IO_WORDS.get(name, 1)
    return {name: table[name] for name in CONSTANTS}


def as_text(table):
    """The content of a file for --const."""
    return "".join(f"{name} = 0x{value:X}\n" for name, value in table.items())
