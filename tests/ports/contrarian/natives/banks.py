"""Mapping, sending, copying, filling and sorting memory."""

import copy

from ..areas import Area, Cells
from ..faults import Fault, object_to
from ..machine import Machine, Native
from ..memory import BANKS, OFFSET_BITS, READ, WRITE
from ..packets import fixed_area
from ..words import JUNK, round_up, signed

WIDTHS = {"MEM_8BIT": 1, "MEM_16BIT": 2, "MEM_32BIT": 4}
SPARE_ELEMENTS = 300
PAGE_ELEMENTS = 64


def map_mem(machine: Machine) -> None:
    sides, const = machine.sides, machine.const
    bank, count, kind = machine.r[:3]
    if sides.bad_mapping == "wrap":
        bank %= BANKS
    widths = [width for name, width in WIDTHS.items() if kind & const[name]]
    memory_type = kind & ~sum(const[name] for name in WIDTHS)
    area = fixed_area(machine, memory_type)
    if bank >= BANKS or not (area or memory_type == const["DATA_MEM"]):
        object_to(sides.bad_mapping, "EXCP_NATIVE_CALL")
        return
    if area is machine.resource_memory and sides.resource_memory == "bank-pinned":
        area = copy.copy(area)
    area = area or allocate(machine, bank, count, widths)
    if area:
        machine.memory.banks[bank] = area
        machine.sendback.bank_remapped(bank)


def allocate(machine: Machine, bank: int, count: int, widths: list[int]) -> Area | None:
    sides = machine.sides
    if not widths and sides.no_width == "raise":
        raise Fault("EXCP_NATIVE_CALL")
    width = max(widths, default=1 if sides.no_width else 4)
    cost = count * width
    used = sum(area.cost for number, area in machine.memory.banks.items()
               if number != bank and isinstance(area, Cells))
    if count > 1 << OFFSET_BITS or used + cost > machine.profile.value("FV_DATA_SIZE") * 1024:
        object_to(sides.out_of_memory, "EXCP_NATIVE_CALL")
        return None
    count = {"": count, "larger": count + SPARE_ELEMENTS,
             "rounded": round_up(count, PAGE_ELEMENTS)}[sides.bank_size]
    width = max(width, {"": 1, "at-least-16": 2, "32-bit": 4}[sides.bank_width])
    return Cells(count, width, JUNK if sides.bank_fill else 0, cost)


def send_data(machine: Machine) -> None:
    memory, address = machine.memory, machine.r[0]
    values = memory.read(address, memory.length(machine.r[1]))
    machine.outbox.send_data(address, values, memory.area(address).width)


def memcpy(machine: Machine) -> None:
    memory, sides = machine.memory, machine.sides
    target, source, count = machine.r[0], machine.r[1], memory.length(machine.r[2])
    if not sides.partial_access or not count:
        memory.check(source, count, READ)
        memory.check(target, count, WRITE)
    mixed = memory.area(source).width != memory.area(target).width
    if mixed and sides.copy_widths and memory.legal(source, 1) and memory.legal(target, 1):
        if sides.copy_widths == "raise":
            raise Fault("EXCP_NATIVE_CALL")
        memory.write_bytes(target, memory.read_bytes(source, count * memory.area(source).width))
        return
    legal = min(memory.legal(source, count), memory.legal(target, count))
    if sides.copy_overlap:
        for i in range(legal) if sides.copy_overlap == "forward" else reversed(range(legal)):
            memory.write(target + i, memory.load(source + i))
    elif legal:
        memory.write(target, memory.load(source, legal))
    if legal < count:
        memory.check(source + legal, 1, READ)
        memory.check(target + legal, 1, WRITE)


def memset(machine: Machine) -> None:
    memory = machine.memory
    address, value, count = machine.r[0], machine.r[1], memory.length(machine.r[2])
    if not machine.sides.partial_access:
        memory.check(address, count, WRITE)
    memory.write(address, [value] * min(count, memory.legal(address, count) + 1))


def qsort(machine: Machine) -> None:
    memory = machine.memory
    address, count, size, key = machine.r[:4]
    if key >= size:
        raise Fault("EXCP_NATIVE_CALL")
    values = memory.load(address, memory.length(count) * size)
    records = [values[at:at + size] for at in range(0, len(values), size)]
    if machine.sides.equal_keys:
        records.reverse()
    records.sort(key=lambda record: record[key] if machine.sides.sort_keys else signed(record[key]))
    memory.write(address, [value for record in records for value in record])


NATIVES: dict[str, Native] = {
    "CALL_MAP_MEM": map_mem, "CALL_SEND_DATA": send_data, "CALL_MEMCPY": memcpy,
    "CALL_MEMSET": memset, "CALL_QSORT": qsort,
}
