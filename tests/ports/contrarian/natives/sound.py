"""Sounds, of which only the existence can be seen over the wire."""

from ..faults import object_to
from ..machine import Machine, Native
from .resources import failure, look_up, unlisted_result


def accepted(machine: Machine, condition: bool) -> bool:
    if not condition:
        object_to(machine.sides.bad_media, "EXCP_NATIVE_CALL")
    return condition


def is_slot(machine: Machine, slot: int) -> bool:
    return slot < machine.profile.value("FV_SOUND_SLOTS")


def create_sound(machine: Machine) -> None:
    slot, address = machine.r[:2]
    length, _, kind = machine.r[2:5] if machine.sides.sound_registers else machine.r[3:6]
    if accepted(machine, is_slot(machine, slot) and kind == machine.const["SFMT_PCM16S"]):
        machine.memory.read_bytes(address, length * (2 if machine.sides.sound_length else 1))
        machine.sounds.add(slot)


def create_sound_from_resource(machine: Machine) -> None:
    slot, hash_at, name_at = machine.r[:3]
    if not accepted(machine, is_slot(machine, slot)):
        return
    found = look_up(machine, hash_at, name_at)
    if not found:
        code = "RC_ERR_RES_NOT_FOUND"
    elif found.type == machine.const["RTYPE_WAV"] and is_playable(machine, found.content):
        code = "RC_SUCCESS"
        machine.sounds.add(slot)
    else:
        code = failure(machine.sides.wrong_content)
    unlisted_result(machine, code, slot)


def is_playable(machine: Machine, file: bytes) -> bool:
    return (machine.profile.has("FV_SOUND_FORMATS") and file[:4] + file[8:12] == b"RIFFWAVE"
            and b"fmt " in file and b"data" in file)


def play_sound(machine: Machine) -> None:
    accepted(machine, machine.r[0] in machine.sounds)


NATIVES: dict[str, Native] = {
    "CALL_CREATE_SOUND": create_sound, "CALL_CREATE_SOUND_FR": create_sound_from_resource,
    "CALL_PLAY_SOUND": play_sound,
}
