/* The steps that work on registers. A name that ends in _k takes a constant. */
#ifndef SW_CLIENT_EU_STEPS_ARITHMETIC_H
#define SW_CLIENT_EU_STEPS_ARITHMETIC_H

#include "core/client/eu/arithmetic.h"
#include "core/client/eu/step.h"

SW_INLINE sw_outcome assign(sw_cpu cpu, const sw_op *op, uint32_t value)
{
    cpu.r[op->a] = value;
    return SW_NEXT;
}

SW_INLINE sw_outcome assign_quotient(sw_cpu cpu, const sw_op *op, uint32_t dividend,
                                     uint32_t divisor)
{
    return SW_LIKELY(divisor != 0) ? assign(cpu, op, sw_divide(dividend, divisor))
                                   : fault(cpu, SW_EXCP_DIV_ZERO);
}

SW_INLINE sw_outcome assign_remainder(sw_cpu cpu, const sw_op *op, uint32_t dividend,
                                      uint32_t divisor)
{
    return SW_LIKELY(divisor != 0) ? assign(cpu, op, sw_remainder(dividend, divisor))
                                   : fault(cpu, SW_EXCP_DIV_ZERO);
}

SW_INLINE sw_outcome step_set(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, op->k);
}

SW_INLINE sw_outcome step_set_range(sw_cpu cpu, const sw_op *op)
{
    note_range(cpu, op->k);
    for (uint32_t i = 0; i < op->k; i++) {
        cpu.r[op->a + i] = constant_at(cpu, op, op->b + i);
    }
    return SW_NEXT;
}

SW_INLINE sw_outcome step_swap(sw_cpu cpu, const sw_op *op)
{
    uint32_t other = cpu.r[op->b];
    cpu.r[op->b] = cpu.r[op->a];
    return assign(cpu, op, other);
}

SW_INLINE sw_outcome step_min(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_less(cpu.r[op->b], cpu.r[op->k]) ? cpu.r[op->b] : cpu.r[op->k]);
}

SW_INLINE sw_outcome step_max(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_less(cpu.r[op->k], cpu.r[op->b]) ? cpu.r[op->b] : cpu.r[op->k]);
}

SW_INLINE sw_outcome step_clamp(sw_cpu cpu, const sw_op *op)
{
    uint32_t value = cpu.r[op->a];
    uint32_t high = constant_at(cpu, op, op->b);
    if (sw_less(value, op->k)) {
        return assign(cpu, op, op->k);
    }
    return assign(cpu, op, sw_less(high, value) ? high : value);
}

SW_INLINE sw_outcome step_add(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] + cpu.r[op->k]);
}

SW_INLINE sw_outcome step_add_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] + op->k);
}

SW_INLINE sw_outcome step_sub(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] - cpu.r[op->k]);
}

SW_INLINE sw_outcome step_sub_from_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, op->k - cpu.r[op->b]);
}

SW_INLINE sw_outcome step_mul(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] * cpu.r[op->k]);
}

SW_INLINE sw_outcome step_mul_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] * op->k);
}

SW_INLINE sw_outcome step_madd(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->a] + cpu.r[op->b] * cpu.r[op->k]);
}

SW_INLINE sw_outcome step_madd_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->a] + cpu.r[op->b] * op->k);
}

SW_INLINE sw_outcome step_fmul(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_fixed_multiply(cpu.r[op->a], cpu.r[op->k], op->b));
}

SW_INLINE sw_outcome step_fmul_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_fixed_multiply(cpu.r[op->a], op->k, op->b));
}

SW_INLINE sw_outcome step_div(sw_cpu cpu, const sw_op *op)
{
    return assign_quotient(cpu, op, cpu.r[op->b], cpu.r[op->k]);
}

SW_INLINE sw_outcome step_div_k(sw_cpu cpu, const sw_op *op)
{
    return assign_quotient(cpu, op, cpu.r[op->b], op->k);
}

SW_INLINE sw_outcome step_div_from_k(sw_cpu cpu, const sw_op *op)
{
    return assign_quotient(cpu, op, op->k, cpu.r[op->b]);
}

SW_INLINE sw_outcome step_mod(sw_cpu cpu, const sw_op *op)
{
    return assign_remainder(cpu, op, cpu.r[op->b], cpu.r[op->k]);
}

SW_INLINE sw_outcome step_mod_k(sw_cpu cpu, const sw_op *op)
{
    return assign_remainder(cpu, op, cpu.r[op->b], op->k);
}

SW_INLINE sw_outcome step_mod_from_k(sw_cpu cpu, const sw_op *op)
{
    return assign_remainder(cpu, op, op->k, cpu.r[op->b]);
}

SW_INLINE sw_outcome step_and(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] & cpu.r[op->k]);
}

SW_INLINE sw_outcome step_and_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] & op->k);
}

SW_INLINE sw_outcome step_or(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] | cpu.r[op->k]);
}

SW_INLINE sw_outcome step_or_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] | op->k);
}

SW_INLINE sw_outcome step_xor_k(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, cpu.r[op->b] ^ op->k);
}

SW_INLINE sw_outcome step_shl(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_shift_left(cpu.r[op->b], cpu.r[op->k]));
}

SW_INLINE sw_outcome step_shr(sw_cpu cpu, const sw_op *op)
{
    return assign(cpu, op, sw_shift_right(cpu.r[op->b], cpu.r[op->k]));
}

#endif
