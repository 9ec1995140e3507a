"""Resets, and the writes to IO_NETSTATE that cause them."""

from .faults import Abandon, Fault, Quit
from .machine import Machine
from .memory import IO_BANK, OFFSET_BITS, WRITE

FULL = 0xFFFF


def reset(machine: Machine, flags: int) -> None:
    sides = machine.sides
    asked = {name for name, bit in machine.const.items() if name.startswith("RES_") and flags & bit}
    is_full = flags & FULL == FULL
    if "RES_QUIT" in asked:
        raise Quit(0)
    if "RES_DELETE_MEMORY" in asked:
        delete_memory(machine)
    elif sides.reset_banks:
        machine.memory.restore_first_banks(anew=sides.reset_banks == "always-anew")
    if "RES_CLEAR_LOADED_RESOURCES" in asked:
        machine.images.clear()
        machine.sounds.clear()
    if "RES_CLEAR_PROGRAM" in asked:
        machine.eu.clear_program()
    if is_full and sides.reset_vectors != "zeroed-by-every-reset":
        machine.vectors.restore()
    elif "RES_CLEAR_VECTORS" in asked:
        machine.vectors.clear()
    if "RES_CLEAR_REGISTERS" in asked:
        machine.eu.registers.fill(0)
    if "RES_CLEAR_SRAM" in asked:
        machine.io.fill("IO_SRAM", 0)
    if is_full or not sides.unused_period:
        machine.store.start_period()
    if sides.session_reset:
        machine.outbox.session = None
    if "RES_SEND_FEATURES" in asked:
        machine.outbox.send_features()
    if "RES_CLEAR_PROGRAM" in asked and machine.eu.depth and not sides.reset_running_code:
        raise Abandon


def delete_memory(machine: Machine) -> None:
    sides = machine.sides
    machine.memory.banks.clear()
    machine.memory.restore_first_banks(anew=not sides.reset_zero_page)
    machine.io.reset()
    machine.queued.clear()
    machine.line = None
    if not sides.reset_sendback:
        machine.sendback.ranges.clear()
    if not sides.reset_multicall:
        machine.multicall = None
    if not sides.reset_resource_memory:
        machine.resource_memory.show(None)


def write_netstate(machine: Machine, state: int) -> None:
    const = machine.const
    if state == const["NS_QUIT"]:
        raise Quit(0)
    if state == const["NS_RESET"]:
        loaded = machine.images.copy(), machine.sounds.copy()
        try:
            reset(machine, FULL)
        finally:
            if machine.sides.ns_reset:
                machine.images, machine.sounds = loaded
    elif state in (const["NS_CONNECTING"], const["NS_DISCONNECTED"]):
        machine.wanted_state = state
    elif machine.sides.connected_write:
        raise Fault(WRITE, IO_BANK << OFFSET_BITS | const["IO_NETSTATE"])
