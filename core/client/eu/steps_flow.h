/* The steps that branch, call and use the stack. */
#ifndef SW_CLIENT_EU_STEPS_FLOW_H
#define SW_CLIENT_EU_STEPS_FLOW_H

#include "core/client/eu/access.h"
#include "core/client/eu/arithmetic.h"

SW_INLINE sw_outcome branch_if(bool condition)
{
    return condition ? SW_BRANCH : SW_NEXT;
}

SW_INLINE sw_outcome jump_to(sw_cpu cpu, uint32_t target)
{
    cpu.machine->pc = target;
    return SW_JUMP;
}

SW_INLINE sw_outcome call_to(sw_cpu cpu, const sw_op *op, uint32_t target)
{
    sw_stack *stack = &cpu.machine->stack;
    if (stack->top == stack->size) {
        return fault(cpu, SW_EXCP_STACK);
    }
    stack->words[stack->top++] = pc_after(cpu, op);
    return jump_to(cpu, target);
}

SW_INLINE sw_outcome step_illegal(sw_cpu cpu, const sw_op *op)
{
    (void)op;
    return fault(cpu, SW_EXCP_ILLEGAL_OP);
}

SW_INLINE sw_outcome step_beq(sw_cpu cpu, const sw_op *op)
{
    return branch_if(cpu.r[op->a] == cpu.r[op->b]);
}

SW_INLINE sw_outcome step_bne(sw_cpu cpu, const sw_op *op)
{
    return branch_if(cpu.r[op->a] != cpu.r[op->b]);
}

SW_INLINE sw_outcome step_blt(sw_cpu cpu, const sw_op *op)
{
    return branch_if(sw_less(cpu.r[op->a], cpu.r[op->b]));
}

SW_INLINE sw_outcome step_bge(sw_cpu cpu, const sw_op *op)
{
    return branch_if(!sw_less(cpu.r[op->a], cpu.r[op->b]));
}

SW_INLINE sw_outcome step_ble(sw_cpu cpu, const sw_op *op)
{
    return branch_if(!sw_less(cpu.r[op->b], cpu.r[op->a]));
}

SW_INLINE sw_outcome step_bgt(sw_cpu cpu, const sw_op *op)
{
    return branch_if(sw_less(cpu.r[op->b], cpu.r[op->a]));
}

SW_INLINE sw_outcome step_bmc(sw_cpu cpu, const sw_op *op)
{
    return branch_if((cpu.r[op->a] & cpu.r[op->b]) == 0);
}

SW_INLINE sw_outcome step_bms(sw_cpu cpu, const sw_op *op)
{
    return branch_if((cpu.r[op->a] & cpu.r[op->b]) != 0);
}

SW_INLINE sw_outcome step_beq_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(cpu.r[op->a] == op->k);
}

SW_INLINE sw_outcome step_bne_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(cpu.r[op->a] != op->k);
}

SW_INLINE sw_outcome step_blt_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(sw_less(cpu.r[op->a], op->k));
}

SW_INLINE sw_outcome step_bge_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(!sw_less(cpu.r[op->a], op->k));
}

SW_INLINE sw_outcome step_ble_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(!sw_less(op->k, cpu.r[op->a]));
}

SW_INLINE sw_outcome step_bgt_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if(sw_less(op->k, cpu.r[op->a]));
}

SW_INLINE sw_outcome step_bmc_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if((cpu.r[op->a] & op->k) == 0);
}

SW_INLINE sw_outcome step_bms_k(sw_cpu cpu, const sw_op *op)
{
    return branch_if((cpu.r[op->a] & op->k) != 0);
}

SW_INLINE sw_outcome step_dbgt(sw_cpu cpu, const sw_op *op)
{
    cpu.r[op->a] -= op->k;
    return branch_if(sw_less(0, cpu.r[op->a]));
}

SW_INLINE sw_outcome step_bled(sw_cpu cpu, const sw_op *op)
{
    if (!sw_less(0, cpu.r[op->a])) {
        return SW_BRANCH;
    }
    cpu.r[op->a] -= op->k;
    return SW_NEXT;
}

SW_INLINE sw_outcome step_bra(sw_cpu cpu, const sw_op *op)
{
    (void)cpu;
    (void)op;
    return SW_BRANCH;
}

SW_INLINE sw_outcome step_bra_long(sw_cpu cpu, const sw_op *op)
{
    return jump_to(cpu, pc_after(cpu, op) + op->k);
}

SW_INLINE sw_outcome step_bra_register(sw_cpu cpu, const sw_op *op)
{
    return jump_to(cpu, cpu.r[op->a]);
}

SW_INLINE sw_outcome step_bra_zero_page(sw_cpu cpu, const sw_op *op)
{
    uint32_t target;
    return read_zero_page(cpu, op, &target) ? jump_to(cpu, target) : SW_STOP;
}

SW_INLINE sw_outcome step_bsr(sw_cpu cpu, const sw_op *op)
{
    return call_to(cpu, op, pc_after(cpu, op) + op->k);
}

SW_INLINE sw_outcome step_bsr_register(sw_cpu cpu, const sw_op *op)
{
    return call_to(cpu, op, cpu.r[op->a]);
}

SW_INLINE sw_outcome step_call(sw_cpu cpu, const sw_op *op)
{
    if (op->k >= SW_VECTOR_COUNT) {
        return fault(cpu, SW_EXCP_ILLEGAL_OP);
    }
    uint32_t reference = cpu.machine->client->vectors[op->k];
    if ((reference & SW_NATIVE_BIT) == 0) {
        return call_to(cpu, op, reference);
    }
    const sw_stack *stack = &cpu.machine->stack;
    return stack->top < stack->size ? SW_NATIVE : fault(cpu, SW_EXCP_STACK);
}

SW_INLINE sw_outcome step_ret(sw_cpu cpu, const sw_op *op)
{
    (void)op;
    sw_stack *stack = &cpu.machine->stack;
    return stack->top > stack->floor ? jump_to(cpu, stack->words[--stack->top]) : SW_RETURN;
}

/* `volatile` keeps a loop of two or three rounds from being vectorised, which would slow it. */
SW_INLINE void copy_words(uint32_t *to, const volatile uint32_t *from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

SW_INLINE sw_outcome step_push(sw_cpu cpu, const sw_op *op)
{
    sw_stack *stack = &cpu.machine->stack;
    if (op->k > stack->size - stack->top) {
        return fault(cpu, SW_EXCP_STACK);
    }
    note_range(cpu, op->k);
    uint32_t *words = &stack->words[stack->top];
    stack->top += op->k;
    copy_words(words, &cpu.r[op->a], op->k);
    return SW_NEXT;
}

SW_INLINE sw_outcome step_pop(sw_cpu cpu, const sw_op *op)
{
    sw_stack *stack = &cpu.machine->stack;
    if (op->k > stack->top - stack->floor) {
        return fault(cpu, SW_EXCP_STACK);
    }
    note_range(cpu, op->k);
    stack->top -= op->k;
    copy_words(&cpu.r[op->a], &stack->words[stack->top], op->k);
    return SW_NEXT;
}

#endif
