/* What every step is written with. Each opcode's meaning is stated once, as a step, and compiled
 * twice. The fast form does only what is quick and cannot fail; otherwise it changes nothing and
 * gives SW_STOP, and the careful form runs the same op again. */
#ifndef SW_CLIENT_EU_STEP_H
#define SW_CLIENT_EU_STEP_H

#include "core/client/eu/machine.h"
#include "core/client/event.h"

#define SW_INLINE static inline __attribute__((always_inline, unused))
#define SW_LIKELY(condition) __builtin_expect(condition, 1)

typedef struct {
    uint32_t *r;
    sw_machine *machine;
    bool careful;
} sw_cpu;

SW_INLINE sw_outcome fault(sw_cpu cpu, sw_name kind)
{
    if (cpu.careful) {
        sw_raise(cpu.machine->client, kind);
    }
    return SW_STOP;
}

/* The specification's PC. */
SW_INLINE uint32_t pc_after(sw_cpu cpu, const sw_op *op)
{
    const sw_machine *machine = cpu.machine;
    return cpu.careful ? machine->client->activity.origin.pc
                       : machine->page_end_pc - (uint32_t)(machine->page_end - op) + 1;
}

/* PC[index], for a constant that did not fit in the op. The decoder has checked its place. */
SW_INLINE uint32_t constant_at(sw_cpu cpu, const sw_op *op, uint32_t index)
{
    return sw_program_word(&cpu.machine->client->program, pc_after(cpu, op) + index);
}

/* A range counts as one cycle, but is work in proportion to its length. */
SW_INLINE void note_range(sw_cpu cpu, uint32_t count)
{
    cpu.machine->unpaid_work += count;
}

#endif
