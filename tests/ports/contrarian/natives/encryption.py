"""Starting and ending encryption sessions."""

import re
from contextlib import suppress

from ..ciphers import Blowfish, Rsa, Session
from ..machine import Machine, Native
from ..words import MASK

KEY_NAMES = {"": rb"key(0|[1-9]\d*)", "number-first": rb"(\d+)\.key"}
MEMORY_KEY_BYTES = {"": 16, "8-byte": 8}


def set_encryption(machine: Machine) -> None:
    key_id, seed, kind = machine.r[:3]
    if kind == machine.const["ENCR_NONE"]:
        end_session(machine)
        return
    started = start_session(machine, key_id, seed, kind)
    if started:
        machine.result("RC_SUCCESS", started[0])
        machine.outbox.session = started[1]
    else:
        machine.result("RC_ERROR", MASK if machine.sides.free_words else key_id)


def end_session(machine: Machine) -> None:
    if machine.sides.session_end == "plain-result":
        machine.outbox.session = None
    if machine.sides.session_end != "no-result":
        machine.result("RC_SUCCESS", 0)
    machine.outbox.session = None


def start_session(machine: Machine, key_id: int, seed: int,
                  kind: int) -> tuple[int, Session] | None:
    """With the id of the key that was found."""
    sides, const = machine.sides, machine.const
    if kind == const["ENCR_BLOWFISH_FROM_MEMORY"]:
        key = machine.memory.read_bytes(key_id, MEMORY_KEY_BYTES[sides.memory_key])
        return key_id, Blowfish(sides, key, seed)
    keys = {int(match[1]): each for each in machine.store.of(machine.io.app_id())
            if (match := re.fullmatch(KEY_NAMES[sides.key_names], each.name or b""))}
    if key_id == MASK and keys:
        key_id = max(keys) if sides.any_key else min(keys)
    if key_id not in keys:
        return None
    machine.store.use(keys[key_id])
    if kind == const["ENCR_BLOWFISH_FROM_RES"]:
        return key_id, Blowfish(sides, keys[key_id].content, seed)
    if kind == const["ENCR_RSA_FROM_RES"]:
        with suppress(ValueError):
            return key_id, Rsa(sides, keys[key_id].content)
    return None


NATIVES: dict[str, Native] = {"CALL_SET_ENCRYPTION": set_encryption}
