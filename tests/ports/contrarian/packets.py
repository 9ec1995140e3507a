"""The packets that the client receives."""

from .areas import Area
from .faults import Fault, Hangup, Quit, object_to
from .machine import SCRATCH_REGISTERS, Machine
from .memory import OFFSET_MASK, WRITE
from .outbox import HEADER
from .words import unpack

MOST_ARGUMENTS = 12


def size_of(packet: bytes | bytearray) -> int:
    return int.from_bytes(packet[2:HEADER], "big")


def take(stream: bytearray) -> bytes | None:
    """Removes the first packet, if all of it is there."""
    size = max(size_of(stream), HEADER)
    if len(stream) < size:
        return None
    packet = bytes(stream[:size])
    del stream[:size]
    return packet


def receive(machine: Machine, packet: bytes) -> None:
    """From the wire, where a session applies."""
    session = machine.outbox.session
    if session and packet[0] == machine.const["CMD_CRYPT"]:
        inner = take(bytearray(session.decrypt(packet[HEADER:]) or b""))
        if inner:
            apply(machine, inner)
        else:
            refuse(machine.sides.malformed_packet or "close")
    elif session and session.two_way and machine.sides.plain_packets:
        refuse(machine.sides.plain_packets)
    else:
        apply(machine, packet)


def refuse(side: str) -> None:
    if side == "close":
        raise Hangup
    if side == "exit":
        raise Quit(1)
    if side == "raise":
        raise Fault("EXCP_NATIVE_CALL")


def usable(machine: Machine, complete: bool, exact: bool = True) -> bool:
    """Whether to go on with a packet, which is malformed unless both hold."""
    if complete and (exact or machine.sides.malformed_packet == "salvage"):
        return True
    refuse(machine.sides.malformed_packet or "close")
    return False


def apply(machine: Machine, packet: bytes) -> None:
    if not usable(machine, size_of(packet) >= HEADER):
        return
    for name, handler in HANDLERS.items():
        if packet[0] == machine.const[name]:
            handler(machine, packet[1], packet[HEADER:])
            return
    refuse(machine.sides.unknown_packet)


def call(machine: Machine, _: int, body: bytes) -> None:
    words = unpack(body, 4, machine.profile.order)
    if not usable(machine, bool(words), len(body) % 4 == 0 and len(words) <= 1 + MOST_ARGUMENTS):
        return
    if machine.sides.missing_arguments:
        machine.eu.registers.write(0, [0] * MOST_ARGUMENTS)
    machine.eu.registers.write(0, words[1:1 + MOST_ARGUMENTS])
    trusted = machine.sides.app_id_write == "by-call-packet"
    with machine.io.written_by_server(trusted):
        machine.call(words[0])


def event(machine: Machine, number: int, body: bytes) -> None:
    if usable(machine, True, len(body) % 4 == 0):
        words = unpack(body, 4, machine.profile.order)
        taken = {"": words[:SCRATCH_REGISTERS - 1], "three": words[:3],
                 "from-r0": words[1:SCRATCH_REGISTERS]}
        machine.event(number, taken[machine.sides.event_arguments])


def fixed_area(machine: Machine, memory_type: int) -> Area | None:
    """Any memory but data memory."""
    areas = {"PROGRAM_MEM": machine.eu.program, "VECTOR_MEM": machine.vectors, "IO_MEM": machine.io,
             "RESOURCE_MEM": machine.resource_memory, "REGISTER_MEM": machine.eu.registers}
    return next((area for name, area in areas.items() if machine.const[name] == memory_type), None)


def data(machine: Machine, memory_type: int, body: bytes) -> None:
    sides, order = machine.sides, machine.profile.order
    address = int.from_bytes(body[:4], order)
    is_data = memory_type == machine.const["DATA_MEM"]
    area = machine.memory.area(address) if is_data else fixed_area(machine, memory_type)
    width = area.width if area and sides.payload != "word-each" else 4
    if area and not area.size():
        width = 1
    if not usable(machine, bool(area) and len(body) >= 4, len(body) % width == 0) or not area:
        return
    offset = address & OFFSET_MASK if is_data else address
    values = unpack(body[4:], width, order)
    legal = max(0, min(len(values), area.size() - offset))
    fits = legal == len(values)
    if legal and (fits or sides.data_outside == "clip" or sides.partial_access):
        with machine.io.written_by_server(True):
            area.write(offset, values[:legal])
        if is_data:
            machine.sendback.server_wrote(address, legal)
    if not fits and sides.data_outside != "clip":
        object_to(sides.data_outside, WRITE, address + (0 if sides.fault_address else legal))


def sendback(machine: Machine, action: int, body: bytes) -> None:
    words = unpack(body, 4, machine.profile.order)
    if not usable(machine, len(words) >= 2):
        return
    if action == machine.const["MATTR_SENDBACK_ADD"]:
        machine.sendback.add(words[0], machine.memory.length(words[1]))
    elif action == machine.const["MATTR_SENDBACK_REMOVE"]:
        machine.sendback.remove(words[0], words[1])


def debug(machine: Machine, _param: int, _body: bytes) -> None:
    machine.debugger_wanted = machine.sides.debug_packet == "answer"
    refuse(machine.sides.debug_packet)


HANDLERS = {"CMD_DATA": data, "CMD_CALL": call, "CMD_EVENT": event, "CMD_SENDBACK": sendback,
            "CMD_DEBUG": debug}
