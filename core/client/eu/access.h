/* How a step reaches memory: through a window if it can, and otherwise with every check. */
#ifndef SW_CLIENT_EU_ACCESS_H
#define SW_CLIENT_EU_ACCESS_H

#include "core/client/eu/step.h"
#include "core/client/memory.h"

SW_INLINE bool read_element(sw_cpu cpu, uint32_t address, uint32_t *value)
{
    const sw_windows *windows = &cpu.machine->windows;
    size_t bank = address >> SW_BANK_SHIFT;
    uint32_t offset = address & SW_OFFSET_MASK;
    if (SW_LIKELY(offset < windows->size32[bank])) {
        *value = ((const uint32_t *)windows->elements[bank])[offset];
    } else if (SW_LIKELY(offset < windows->size8[bank])) {
        *value = ((const uint8_t *)windows->elements[bank])[offset];
    } else if (offset < windows->size16[bank]) {
        *value = ((const uint16_t *)windows->elements[bank])[offset];
    } else {
        return cpu.careful && sw_memory_read(cpu.machine->client, address, value, 1);
    }
    return true;
}

SW_INLINE bool write_window(sw_cpu cpu, uint32_t address, uint32_t value)
{
    const sw_windows *windows = &cpu.machine->windows;
    size_t bank = address >> SW_BANK_SHIFT;
    uint32_t offset = address & SW_OFFSET_MASK;
    if (SW_LIKELY(offset < windows->size32[bank])) {
        ((uint32_t *)windows->elements[bank])[offset] = value;
    } else if (SW_LIKELY(offset < windows->size8[bank])) {
        ((uint8_t *)windows->elements[bank])[offset] = (uint8_t)value;
    } else if (offset < windows->size16[bank]) {
        ((uint16_t *)windows->elements[bank])[offset] = (uint16_t)value;
    } else {
        return cpu.careful && sw_memory_write(cpu.machine->client, address, &value, 1);
    }
    return true;
}

/* A CPU holds later loads back until it knows where a store goes. It knows sooner if the bank is
 * the same as last time, which it can predict, than if the bank is looked up. */
SW_INLINE bool write_element(sw_cpu cpu, uint32_t address, uint32_t value)
{
    sw_windows *windows = &cpu.machine->windows;
    sw_store_window *recent = &windows->recent;
    uint32_t offset = address - recent->start;
    if (SW_LIKELY(offset < recent->size32)) {
        ((uint32_t *)recent->elements)[offset] = value;
        return true;
    }
    if (SW_LIKELY(offset < recent->size8)) {
        ((uint8_t *)recent->elements)[offset] = (uint8_t)value;
        return true;
    }
    size_t bank = address >> SW_BANK_SHIFT;
    *recent = (sw_store_window){address & ~SW_OFFSET_MASK, windows->size32[bank],
                                windows->size8[bank], windows->elements[bank]};
    return write_window(cpu, address, value);
}

SW_INLINE bool read_zero_page(sw_cpu cpu, const sw_op *op, uint32_t *value)
{
    return read_element(cpu, (uint16_t)op->k, value);
}

/* A range is checked whole, so that one which is partly illegal changes nothing (O13). */
SW_INLINE bool check_range(sw_cpu cpu, uint32_t address, uint32_t count, sw_access access)
{
    const sw_windows *windows = &cpu.machine->windows;
    size_t bank = address >> SW_BANK_SHIFT;
    uint32_t size = windows->size32[bank] | windows->size8[bank] | windows->size16[bank];
    note_range(cpu, count);
    return (address & SW_OFFSET_MASK) + count <= size ||
           (cpu.careful && sw_memory_check(cpu.machine->client, address, count, access));
}

#endif
