/* Each handler runs its step and ends by calling the next op's handler, which the compiler turns
 * into a jump, so the four arguments stay in the host's registers.
 *
 * Cycles are not counted one by one. `slack` is the number that would be left if the code ran
 * straight on to the end of its page. That changes only when a branch is taken, by the distance,
 * and the run stops if it would fall below zero. */
#include "core/client/eu/fast.h"

#include "core/client/eu/steps_flow.h"
#include "core/client/eu/steps_memory.h"

#define OUT_OF_LINE static __attribute__((noinline))

/* Most handlers fit one cache line, and are quicker for not straddling two. */
#define HANDLER static __attribute__((aligned(64)))

/* Added to a branch that leaves its page. It outweighs any slack, so one test catches both. */
enum { FAR_BIAS = -2 * SW_FAST_MAX_CYCLES };

SW_INLINE sw_cpu fast_cpu(sw_machine *machine, uint32_t *r)
{
    sw_cpu cpu = {.machine = machine, .careful = false};
    cpu.r = r;
    return cpu;
}

SW_INLINE void enter(uint32_t pc, sw_machine *machine, ptrdiff_t cycles, uint32_t *r)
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
    ops[index].handler(&ops[index], machine, slack, r);
}

OUT_OF_LINE void stop_before(const sw_op *op, sw_machine *machine, ptrdiff_t slack)
{
    machine->pc = pc_after(fast_cpu(machine, NULL), op) - 1;
    machine->cycles_left = (uint32_t)(slack + (machine->page_end - op));
}

/* Takes a branch that leaves the page or has too little slack. `slack` includes the op's jump. */
OUT_OF_LINE void branch_far(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r)
{
    int distance = op->jump < -SW_PAGE_WORDS ? op->jump - FAR_BIAS : op->jump;
    uint32_t target = pc_after(fast_cpu(machine, NULL), op) + (uint32_t)distance;
    enter(target, machine, slack - op->jump + (machine->page_end - op) - 1, r);
}

static void end_page(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r)
{
    (void)op;
    enter(machine->page_end_pc, machine, slack, r);
}

/* Remembering where a loop starts lets the host's CPU begin the next round on a prediction, where
 * working it out would hold every round up for a load and a sum. */
SW_INLINE void branch(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r)
{
    const ptrdiff_t distance = op->jump;
    slack += distance;
    if (!SW_LIKELY(slack >= 0)) {
        branch_far(op, machine, slack, r);
    } else if (SW_LIKELY(op == machine->loop_end)) {
        machine->loop_start->handler(machine->loop_start, machine, slack, r);
    } else {
        const sw_op *target = op + 1 + distance;
        if (distance < 0) {
            machine->loop_end = op;
            machine->loop_start = target;
        }
        target->handler(target, machine, slack, r);
    }
}

/* Most calls and returns stay in their page, and then need not look it up. */
SW_INLINE void jump(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r)
{
    const sw_op *end = machine->page_end;
    ptrdiff_t cycles = slack + (end - op) - 1;
    uint32_t to_end = machine->page_end_pc - machine->pc;
    if (SW_LIKELY(to_end <= SW_PAGE_WORDS && (ptrdiff_t)to_end <= cycles)) {
        (end - to_end)->handler(end - to_end, machine, cycles - (ptrdiff_t)to_end, r);
    } else {
        enter(machine->pc, machine, cycles, r);
    }
}

SW_INLINE void follow(sw_outcome outcome, const sw_op *op, sw_cpu cpu, ptrdiff_t slack)
{
    sw_machine *machine = cpu.machine;
    if (outcome == SW_NEXT) {
        op[1].handler(op + 1, machine, slack, cpu.r);
    } else if (outcome == SW_BRANCH) {
        branch(op, machine, slack, cpu.r);
    } else if (outcome == SW_JUMP) {
        jump(op, machine, slack, cpu.r);
    } else if (outcome == SW_STOP) {
        stop_before(op, machine, slack);
    } else {
        machine->outcome = outcome;
        machine->vector = op->k;
        stop_before(op, machine, slack);
    }
}

#define DEFINE_HANDLER(name)                                                                       \
    HANDLER void run_##name(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r)    \
    {                                                                                              \
        const sw_cpu cpu = fast_cpu(machine, r);                                                   \
        follow(step_##name(cpu, op), op, cpu, slack);                                              \
    }
SW_STEPS(DEFINE_HANDLER)

#define HANDLER_ENTRY(name) run_##name,
static sw_handler *const handlers[SW_STEP_COUNT] = {SW_STEPS(HANDLER_ENTRY)};

/* One handler runs any of these first steps, none of which branches, together with any of these
 * second ones. The second op keeps a handler of its own, for a branch that lands on it. Longer
 * lists gain next to nothing. */
/* clang-format off */
#define FIRST_STEPS(X) \
    X(set) X(add) X(add_k) X(sub) X(mul_k) X(and_k) \
    X(load) X(load_indexed) X(load_next) X(load_zero_page)
#define SECOND_STEPS(X, first) \
    X(first, set) X(first, add) X(first, add_k) X(first, store) X(first, store_indexed) \
    X(first, beq) X(first, bne) X(first, blt) X(first, bge) X(first, ble) X(first, bgt) \
    X(first, beq_k) X(first, bne_k) X(first, blt_k) X(first, bge_k) X(first, ble_k) \
    X(first, bgt_k) X(first, dbgt) X(first, bra)
/* clang-format on */

#define DEFINE_PAIR(first, second)                                                                 \
    HANDLER void run_##first##_then_##second(const sw_op *op, sw_machine *machine,                 \
                                             ptrdiff_t slack, uint32_t *r)                         \
    {                                                                                              \
        const sw_cpu cpu = fast_cpu(machine, r);                                                   \
        if (step_##first(cpu, op) == SW_NEXT) {                                                    \
            follow(step_##second(cpu, op + 1), op + 1, cpu, slack);                                \
        } else {                                                                                   \
            stop_before(op, machine, slack);                                                       \
        }                                                                                          \
    }
#define DEFINE_PAIRS(first) SECOND_STEPS(DEFINE_PAIR, first)
FIRST_STEPS(DEFINE_PAIRS)

#define PAIR_ENTRY(first, second) [SW_STEP_##second] = run_##first##_then_##second,
#define PAIR_ROW(first)                                                                            \
    [SW_STEP_##first] = (sw_handler *const[SW_STEP_COUNT]){SECOND_STEPS(PAIR_ENTRY, first)},
static sw_handler *const *const pairs[SW_STEP_COUNT] = {FIRST_STEPS(PAIR_ROW)};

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
    for (int i = 0; i + 1 < SW_PAGE_WORDS; i++) {
        sw_handler *pair = pairs[steps[i]] != NULL ? pairs[steps[i]][steps[i + 1]] : NULL;
        ops[i].handler = pair != NULL ? pair : ops[i].handler;
    }
    ops[SW_PAGE_WORDS] = (sw_op){.handler = end_page};
}

void sw_fast_run(sw_machine *machine, uint32_t pc, uint32_t cycles)
{
    /* Between runs, a page may be freed and another take its address. */
    machine->loop_end = NULL;
    machine->outcome = SW_STOP;
    enter(pc, machine, (ptrdiff_t)cycles, machine->client->registers);
}
