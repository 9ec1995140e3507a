/* Code runs in the fast form for as long as it can. Whatever stops that (a native call, IO memory,
 * a fault, the last cycles before a limit, a page that is being rewritten) is run here, one opcode
 * at a time, with the client's state exact. */
#include "core/client/eu/run.h"

#include "core/client/connection.h"
#include "core/client/eu/decode.h"
#include "core/client/eu/fast.h"
#include "core/client/eu/steps_flow.h"
#include "core/client/eu/steps_memory.h"
#include "core/client/io.h"
#include "core/client/native.h"
#include "core/client/world.h"

enum { CAREFUL_WORK = 8 };

/* One run of code. Another may start, and end, inside any careful step of it. */
typedef struct {
    sw_client *client;
    sw_machine *machine;
    uint32_t pc;
    uint64_t cycles_left;
    uint32_t exceptions;
    uint32_t program_clears;
} thread;

static bool is_held_back(const sw_client *client)
{
    return sw_client_ended(client) ||
           (sw_io_get(client, SW_IO_EXCP_EX) != 0 && !client->activity.in_handler);
}

bool sw_eu_may_run(const sw_client *client)
{
    return !is_held_back(client) && !client->activity.handler_due &&
           sw_feature(client, SW_FV_HAS_EU) != 0;
}

static bool is_abandoned(const thread *code)
{
    const sw_activity *activity = &code->client->activity;
    return is_held_back(code->client) || activity->exceptions != code->exceptions ||
           activity->program_clears != code->program_clears;
}

static void count_cycles(thread *code, uint32_t cycles)
{
    code->cycles_left -= cycles;
    code->client->counters.opcodes += cycles;
    sw_io_add(code->client, SW_IO_CYCLES, cycles);
}

static bool pay(thread *code, uint32_t units)
{
    uint32_t unpaid = code->machine->unpaid_work;
    code->machine->unpaid_work = 0;
    return sw_budget_work(code->client, (uint64_t)units + unpaid);
}

/* Returns the outcome of the op that it stopped before, or SW_STOP if that is not known. */
static sw_outcome run_fast(thread *code)
{
    sw_client *client = code->client;
    sw_machine_open_windows(code->machine);
    if (!sw_program_prepare(client, code->pc)) {
        return SW_STOP;
    }
    uint64_t allowed =
        code->cycles_left < client->work_left ? code->cycles_left : client->work_left;
    uint32_t cycles = allowed < SW_FAST_MAX_CYCLES ? (uint32_t)allowed : SW_FAST_MAX_CYCLES;
    sw_fast_run(code->machine, code->pc, cycles);
    code->pc = code->machine->pc;
    cycles -= code->machine->cycles_left;
    client->work_left -= cycles;
    count_cycles(code, cycles);
    return code->machine->outcome;
}

#define DEFINE_CAREFUL(name)                                                                       \
    static sw_outcome careful_##name(sw_machine *machine, const sw_op *op)                         \
    {                                                                                              \
        return step_##name((sw_cpu){machine->client->registers, machine, true}, op);               \
    }
SW_STEPS(DEFINE_CAREFUL)

#define CAREFUL_ENTRY(name) careful_##name,
static sw_outcome (*const careful_steps[SW_STEP_COUNT])(sw_machine *,
                                                        const sw_op *) = {SW_STEPS(CAREFUL_ENTRY)};

/* The call takes one word of the stack, under any event that it sets off (O9). */
static void call_native(thread *code, uint32_t reference)
{
    sw_stack *stack = &code->machine->stack;
    uint32_t top = stack->top++;
    sw_native_call(code->client, reference & ~SW_NATIVE_BIT);
    stack->top = top;
}

/* Runs one opcode, whose outcome run_fast may have found. False if that was the end of the code. */
static bool run_careful(thread *code, sw_outcome outcome)
{
    sw_client *client = code->client;
    client->activity.origin.pc = code->pc + 1;
    if (!pay(code, CAREFUL_WORK)) {
        return false;
    }
    if (code->cycles_left == 0) {
        sw_raise(client, SW_EXCP_MAX_CYCLES);
        return false;
    }
    count_cycles(code, 1);
    sw_op op = {.k = code->machine->vector};
    if (outcome == SW_STOP) {
        sw_step step = sw_decode(code->machine, &client->program, code->pc, &op);
        outcome = careful_steps[step](code->machine, &op);
    }
    code->pc++;
    switch (outcome) {
    case SW_NEXT:
        sw_connection_settle(client);
        break;
    case SW_BRANCH:
        code->pc = (uint32_t)((int64_t)code->pc + op.jump);
        break;
    case SW_JUMP:
        code->pc = code->machine->pc;
        break;
    case SW_NATIVE:
        call_native(code, client->vectors[op.k]);
        break;
    case SW_RETURN:
    case SW_STOP:
        return false;
    }
    return !is_abandoned(code);
}

static void run_thread(sw_client *client, uint32_t pc)
{
    uint32_t limit = sw_io_get(client, SW_IO_MAXCYCLES);
    thread code = {
        .client = client,
        .machine = &client->world->machine,
        .pc = pc,
        .cycles_left = limit != 0 ? limit : UINT64_MAX,
        .exceptions = client->activity.exceptions,
        .program_clears = client->activity.program_clears,
    };
    for (bool going = true; going;) {
        going = run_careful(&code, run_fast(&code));
    }
    /* Nothing may be left on the machine for another client to pay. */
    pay(&code, 0);
}

void sw_eu_run(sw_client *client, uint32_t pc)
{
    sw_machine *machine = &client->world->machine;
    if (!sw_eu_may_run(client) || !sw_machine_attach(machine, client)) {
        return;
    }
    sw_activity *activity = &client->activity;
    const sw_origin origin = activity->origin;
    const bool was_running = activity->running_code;
    const uint32_t floor = machine->stack.floor;
    const uint32_t top = machine->stack.top;
    activity->origin.native = SW_NO_NAME;
    activity->running_code = true;
    machine->stack.floor = top;

    run_thread(client, pc);

    machine->stack.floor = floor;
    machine->stack.top = top;
    activity->running_code = was_running;
    activity->origin = origin;
}
