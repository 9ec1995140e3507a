/* The steps that reach memory. A name that ends in _next advances the address register, and
 * one that ends in _z takes its second operand from the zero page. */
#ifndef SW_CLIENT_EU_STEPS_MEMORY_H
#define SW_CLIENT_EU_STEPS_MEMORY_H

#include "core/client/eu/access.h"
#include "core/client/eu/steps_arithmetic.h"

SW_INLINE sw_outcome load_from(sw_cpu cpu, const sw_op *op, uint32_t address)
{
    uint32_t value;
    return read_element(cpu, address, &value) ? assign(cpu, op, value) : SW_STOP;
}

SW_INLINE sw_outcome store_to(sw_cpu cpu, const sw_op *op, uint32_t address)
{
    return write_element(cpu, address, cpu.r[op->a]) ? SW_NEXT : SW_STOP;
}

/* The increment comes last, so it applies to a value that was loaded into the register (O7). */
SW_INLINE sw_outcome then_advance(sw_cpu cpu, const sw_op *op, sw_outcome outcome, uint32_t count)
{
    if (outcome == SW_NEXT) {
        cpu.r[op->b] += count;
    }
    return outcome;
}

/* Joins `count` elements, each but the first cut to `bits` (E3). */
SW_INLINE sw_outcome load_joined(sw_cpu cpu, const sw_op *op, uint32_t count, uint32_t bits)
{
    uint32_t joined = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t element;
        if (!read_element(cpu, cpu.r[op->b] + i, &element)) {
            return SW_STOP;
        }
        joined = i == 0 ? element : joined << bits | (element & ((1U << bits) - 1));
    }
    return assign(cpu, op, joined);
}

SW_INLINE sw_outcome step_load(sw_cpu cpu, const sw_op *op)
{
    return load_from(cpu, op, cpu.r[op->b] + op->k);
}

SW_INLINE sw_outcome step_load_indexed(sw_cpu cpu, const sw_op *op)
{
    return load_from(cpu, op, cpu.r[op->b] + cpu.r[op->k]);
}

SW_INLINE sw_outcome step_load_zero_page(sw_cpu cpu, const sw_op *op)
{
    return load_from(cpu, op, (uint16_t)op->k);
}

SW_INLINE sw_outcome step_load_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, load_from(cpu, op, cpu.r[op->b]), 1);
}

SW_INLINE sw_outcome step_load_range(sw_cpu cpu, const sw_op *op)
{
    uint32_t address = cpu.r[op->b];
    bool legal = check_range(cpu, address, op->k, SW_READ);
    for (uint32_t i = 0; legal && i < op->k; i++) {
        legal = read_element(cpu, address + i, &cpu.r[op->a + i]);
    }
    return legal ? SW_NEXT : SW_STOP;
}

SW_INLINE sw_outcome step_load_range_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, step_load_range(cpu, op), op->k);
}

SW_INLINE sw_outcome step_store(sw_cpu cpu, const sw_op *op)
{
    return store_to(cpu, op, cpu.r[op->b] + op->k);
}

SW_INLINE sw_outcome step_store_indexed(sw_cpu cpu, const sw_op *op)
{
    return store_to(cpu, op, cpu.r[op->b] + cpu.r[op->k]);
}

SW_INLINE sw_outcome step_store_zero_page(sw_cpu cpu, const sw_op *op)
{
    return write_window(cpu, (uint16_t)op->k, cpu.r[op->a]) ? SW_NEXT : SW_STOP;
}

SW_INLINE sw_outcome step_store_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, store_to(cpu, op, cpu.r[op->b]), 1);
}

SW_INLINE sw_outcome step_store_range(sw_cpu cpu, const sw_op *op)
{
    uint32_t address = cpu.r[op->b];
    bool legal = check_range(cpu, address, op->k, SW_WRITE);
    for (uint32_t i = 0; legal && i < op->k; i++) {
        legal = write_window(cpu, address + i, cpu.r[op->a + i]);
    }
    return legal ? SW_NEXT : SW_STOP;
}

SW_INLINE sw_outcome step_store_range_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, step_store_range(cpu, op), op->k);
}

SW_INLINE sw_outcome step_load_2b(sw_cpu cpu, const sw_op *op)
{
    return load_joined(cpu, op, 2, 8);
}

SW_INLINE sw_outcome step_load_2b_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, step_load_2b(cpu, op), 2);
}

SW_INLINE sw_outcome step_load_4b(sw_cpu cpu, const sw_op *op)
{
    return load_joined(cpu, op, 4, 8);
}

SW_INLINE sw_outcome step_load_4b_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, step_load_4b(cpu, op), 4);
}

SW_INLINE sw_outcome step_load_2w(sw_cpu cpu, const sw_op *op)
{
    return load_joined(cpu, op, 2, 16);
}

SW_INLINE sw_outcome step_load_2w_next(sw_cpu cpu, const sw_op *op)
{
    return then_advance(cpu, op, step_load_2w(cpu, op), 2);
}

SW_INLINE sw_outcome step_add_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign(cpu, op, cpu.r[op->a] + value) : SW_STOP;
}

SW_INLINE sw_outcome step_and_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign(cpu, op, cpu.r[op->a] & value) : SW_STOP;
}

SW_INLINE sw_outcome step_or_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign(cpu, op, cpu.r[op->a] | value) : SW_STOP;
}

SW_INLINE sw_outcome step_xor_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign(cpu, op, cpu.r[op->a] ^ value) : SW_STOP;
}

SW_INLINE sw_outcome step_mul_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign(cpu, op, cpu.r[op->a] * value) : SW_STOP;
}

SW_INLINE sw_outcome step_div_z(sw_cpu cpu, const sw_op *op)
{
    uint32_t value;
    return read_zero_page(cpu, op, &value) ? assign_quotient(cpu, op, cpu.r[op->a], value)
                                           : SW_STOP;
}

#endif
