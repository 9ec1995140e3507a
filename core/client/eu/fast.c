/* Each handler runs its step and ends by calling the next op's handler, which the compiler turns
 * into a jump, so the four arguments stay in the host's registers.
 *
 * Cycles are not counted one by one. `slack` is the number that would be left if the code ran
 * straight on to the end of its page. That changes only when a branch is taken, by the distance,
 * and the run stops if it would fall below zero. */
#include "core/client/eu/fast.h"

#include "core/client/eu/steps_flow.h"
#include "core/client/eu/steps_memory.h"

/* Added to a branch that leaves its page. It outweighs any slack, so one test catches both. */
enum { FAR_BIAS = -2 * SW_FAST_MAX_CYCLES };

static void enter(sw_machine *machine, uint32_t *r, uint32_t pc, ptrdiff_t cycles)
{
    const sw_program_memory *program = &machine->client->program;
    uint32_t page = pc / SW_PAGE_WORDS;
    uint32_t index = pc % SW_PAGE_WORDS;
    const sw_op *ops = page < program->page_count ? program->pages[page].ops : NULL;
    ptrdiff_t slack = cycles - (ptrdiff_t)(SW_PAGE_WORDS - index);
    if (ops == NULL || slack < 0) {
        machine->pc = pc;
        machine->cycles_left = (uint32_t)cycles;
        return;
    }
    machine->page_end = &ops[SW_PAGE_WORDS];
    machine->page_end_pc = pc - index + SW_PAGE_WORDS;
    ops[index].handler(&ops[index], r, machine, slack);
}

/* The ways to leave a page are handlers too, to keep the others short. */

static __attribute__((noinline)) void stop_before(const sw_op *op, uint32_t *r, sw_machine *machine,
                                                  ptrdiff_t slack)
{
    machine->pc = pc_after((sw_cpu){r, machine, false}, op) - 1;
    machine->cycles_left = (uint32_t)(slack + (machine->page_end - op));
}

/* `slack` has had the op's jump added. */
static __attribute__((noinline)) void branch_far(const sw_op *op, uint32_t *r, sw_machine *machine,
                                                 ptrdiff_t slack)
{
    int distance = op->jump < -SW_PAGE_WORDS ? op->jump - FAR_BIAS : op->jump;
    uint32_t target = pc_after((sw_cpu){r, machine, false}, op) + (uint32_t)distance;
    enter(machine, r, target, slack - op->jump + (machine->page_end - op) - 1);
}

static void end_page(const sw_op *op, uint32_t *r, sw_machine *machine, ptrdiff_t slack)
{
    (void)op;
    enter(machine, r, machine->page_end_pc, slack);
}

SW_INLINE void follow(sw_outcome outcome, const sw_op *op, sw_cpu cpu, ptrdiff_t slack)
{
    if (outcome == SW_NEXT) {
        op[1].handler(op + 1, cpu.r, cpu.machine, slack);
    } else if (outcome == SW_BRANCH) {
        const ptrdiff_t jump = op->jump;
        if (SW_LIKELY(slack + jump >= 0)) {
            op[1 + jump].handler(op + 1 + jump, cpu.r, cpu.machine, slack + jump);
        } else {
            branch_far(op, cpu.r, cpu.machine, slack + jump);
        }
    } else if (outcome == SW_JUMP) {
        enter(cpu.machine, cpu.r, cpu.machine->pc, slack + (cpu.machine->page_end - op) - 1);
    } else {
        stop_before(op, cpu.r, cpu.machine, slack);
    }
}

#define DEFINE_HANDLER(name)                                                                       \
    static void run_##name(const sw_op *op, uint32_t *r, sw_machine *machine, ptrdiff_t slack)     \
    {                                                                                              \
        const sw_cpu cpu = {r, machine, false};                                                    \
        follow(step_##name(cpu, op), op, cpu, slack);                                              \
    }
SW_STEPS(DEFINE_HANDLER)

#define HANDLER_ENTRY(name) run_##name,
static sw_handler *const handlers[SW_STEP_COUNT] = {SW_STEPS(HANDLER_ENTRY)};

static bool is_in_page(int64_t index)
{
    return index >= 0 && index < SW_PAGE_WORDS;
}

void sw_fast_link(sw_op *ops, sw_step steps[SW_PAGE_WORDS])
{
    for (int i = 0; i < SW_PAGE_WORDS; i++) {
        sw_op *op = &ops[i];
        if (steps[i] == SW_STEP_bra_long && is_in_page(i + 1 + (int32_t)op->k)) {
            steps[i] = SW_STEP_bra;
            op->jump = (int16_t)op->k;
        } else if (op->jump != 0 && !is_in_page(i + 1 + op->jump)) {
            op->jump = (int16_t)(op->jump + FAR_BIAS);
        }
        op->handler = handlers[steps[i]];
    }
    ops[SW_PAGE_WORDS] = (sw_op){.handler = end_page};
}

void sw_fast_run(sw_machine *machine, uint32_t pc, uint32_t cycles)
{
    enter(machine, machine->client->registers, pc, (ptrdiff_t)cycles);
}
