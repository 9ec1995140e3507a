"""Events, text, features and resets."""

import os

from ..eu import REGISTERS
from ..faults import Fault, object_to
from ..machine import Machine, Native
from ..memory import WRITE
from ..reset import reset
from ..words import MASK, signed, unpack

MOST_USER_ARGUMENTS = REGISTERS - 2


def noop(_: Machine) -> None:
    pass


def send_event(machine: Machine) -> None:
    now = machine.io.timer.now()
    machine.outbox.send_event(machine.r[0], [now, *machine.r[1:4]])
    if machine.sides.send_event_r0:
        machine.r[0] = now


def send_user_event(machine: Machine) -> None:
    number, count = machine.r[:2]
    if count > MOST_USER_ARGUMENTS and machine.sides.user_event_count != "clamp":
        object_to(machine.sides.user_event_count, "EXCP_NATIVE_CALL")
    else:
        machine.outbox.send_event(number, machine.r[2:2 + max(signed(count), 0)])


def enter_linemode(machine: Machine) -> None:
    address, limit, heading, kind = machine.r[:4]
    machine.memory.read(address, 1)
    if heading:
        machine.memory.read_text(heading)
    if not any(name.startswith("INP_") and kind == value for name, value in machine.const.items()):
        raise Fault("EXCP_NATIVE_CALL")
    machine.line = address, limit


def enter_line(machine: Machine) -> None:
    """The user's part, if a line is wanted and there is one to type."""
    if machine.line and machine.profile.typed is not None:
        (address, limit), machine.line = machine.line, None
        text = machine.profile.typed.encode(machine.sides.text_encoding or "utf-8", "replace")
        room = limit + (1 if machine.sides.text_limit else 0)
        machine.memory.write(address, (text[:max(room - 1, 0)] + b"\0")[:room])
        machine.event(machine.const["VEC_TEXTLINE"], [address])


def debug_print(machine: Machine) -> None:
    print(machine.memory.read_text(machine.r[0]))


def get_feature(machine: Machine) -> None:
    sides = machine.sides
    values = {position if sides.feature_key else feature.id: feature.value
              for position, feature in enumerate(machine.profile.features())}
    if machine.r[0] not in values and sides.feature_absent == "raise":
        raise Fault("EXCP_NATIVE_CALL")
    value = values.get(machine.r[0], MASK if sides.feature_absent else 0)
    if value is None:
        value = MASK if sides.feature_flag else 1
    if isinstance(value, bytes):
        value = int.from_bytes(value[:1], "big") if sides.feature_list else len(value)
    machine.r[0] = value


def generate_random(machine: Machine) -> None:
    address, count = machine.r[0], machine.memory.length(machine.r[1])
    machine.memory.check(address, count, WRITE)
    starved = machine.sides.entropy and count
    if not starved:
        machine.memory.write(address, unpack(os.urandom(4 * count), 4, "big"))
    machine.result("RC_ERROR" if starved else "RC_SUCCESS",
                   MASK if machine.sides.unlisted_keys else address)


NATIVES: dict[str, Native] = {
    "CALL_NOOP": noop, "CALL_SEND_EVENT": send_event, "CALL_SEND_USER_EVENT": send_user_event,
    "CALL_DEBUG_PRINT": debug_print, "CALL_ALERT": noop, "CALL_GET_FEATURE": get_feature,
    "CALL_RESET": lambda machine: reset(machine, machine.r[0]),
    "CALL_GENERATE_RANDOM": generate_random,
}
LINE_NATIVES: dict[str, Native] = {"CALL_ENTER_LINEMODE": enter_linemode}
