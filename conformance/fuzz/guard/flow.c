/* The course of a run of code. The client forgets its stack between two instructions, so the guard
 * keeps it, and with it what each word is: how return addresses lie there is open (O9). */
#include "conformance/fuzz/guard/access.h"
#include "conformance/fuzz/guard/operands.h"
#include "core/instruction.h"

/* Far below the harness's limit, however a client counts cycles (O10). */
enum { MOST_INSTRUCTIONS = CYCLE_LIMIT / 20 };

typedef struct {
    uint32_t value;
    uint32_t pushed_at;
    bool is_return;
} stacked;

typedef struct {
    guard *guard;
    uint32_t pc; /* of the next instruction, or NO_CODE at the end */
    stacked stack[MOST_STACK_WORDS];
    uint32_t depth;
    uint32_t last_loop; /* the latest instruction that led backward */
} course;

static void require_room(course *self, uint32_t words)
{
    guard_require(self->guard, words <= allowance_stack_words(self->guard->allowed) - self->depth);
}

/* Anything else may be a constant, or lie outside program memory (O8). */
static void require_label(guard *self, uint32_t address)
{
    bool found = false;
    for (size_t i = 0; i < self->code->label_count; i++) {
        found = found || self->code->labels[i].value == address;
    }
    guard_require(self, found);
}

static void enter(course *self, uint32_t address)
{
    require_room(self, 1);
    if (guard_settle(self->guard)) {
        self->stack[self->depth++] = (stacked){self->pc, self->guard->now.pc, true};
        self->pc = address;
    }
}

static void leave(course *self)
{
    for (; self->depth > 0 && !self->stack[self->depth - 1].is_return; self->depth--) {
        self->guard->now.pc = self->stack[self->depth - 1].pushed_at;
        guard_require(self->guard, false);
        guard_settle(self->guard);
    }
    self->pc = self->depth > 0 ? self->stack[--self->depth].value : NO_CODE;
}

static void call(course *self, uint32_t index)
{
    guard *watch = self->guard;
    uint32_t entry = puppet_peek(&watch->client, (place){SW_VECTOR_MEM, index});
    guard_require(watch, index < SW_VECTOR_COUNT);
    if ((entry & SW_NATIVE_BIT) == 0) {
        require_label(watch, entry);
        enter(self, entry);
        return;
    }
    require_room(self, 1);
    guard_call(watch,
               sw_constants_find(watch->client.constants, SW_GROUP_NATIVE, entry & ~SW_NATIVE_BIT));
}

static void push(course *self, uint32_t first, uint32_t count)
{
    require_room(self, count);
    for (uint32_t i = 0; i < count && guard_allows(self->guard); i++) {
        uint32_t value = puppet_peek(&self->guard->client, (place){SW_REGISTER_MEM, first + i});
        self->stack[self->depth++] = (stacked){value, self->guard->now.pc, false};
    }
    guard_settle(self->guard);
}

static void pop(course *self, uint32_t first, uint32_t count)
{
    for (uint32_t i = 1; i <= count && guard_allows(self->guard); i++) {
        guard_require(self->guard, i <= self->depth && !self->stack[self->depth - i].is_return);
    }
    for (uint32_t i = count; i > 0 && guard_allows(self->guard); i--) {
        puppet_poke(&self->guard->client, (place){SW_REGISTER_MEM, first + i - 1},
                    self->stack[--self->depth].value);
    }
    guard_settle(self->guard);
}

static void execute(course *self)
{
    if (guard_allows(self->guard)) {
        self->pc = puppet_step(&self->guard->client, self->guard->now.pc);
    }
    guard_settle(self->guard);
}

/* The harness's own copy to or from a shadow register, which may carry a doubtful value. */
static void copy_shadow(course *self, uint32_t word)
{
    guard *watch = self->guard;
    bool sure = guard_is_sure(watch, (place){SW_REGISTER_MEM, sw_field_get(SW_FIELD_N1, word)});
    model_cell(&watch->sure, (place){SW_REGISTER_MEM, sw_field_get(SW_FIELD_N2, word)})->known =
        sure;
    watch->wrapped = true;
    execute(self);
}

static void follow(course *self, sw_name opcode, uint32_t word)
{
    uint32_t operand = guard_operands(self->guard, opcode, word);
    uint32_t first = sw_field_get(SW_FIELD_N1, word);
    uint32_t count = sw_field_get(SW_FIELD_N0, word) - first + 1;
    if (opcode == SW_OP_BRAR || opcode == SW_OP_BSRR || opcode == SW_OP_BRAZ) {
        require_label(self->guard, operand);
    }
    switch (opcode) {
    case SW_OP_BSRR:
        enter(self, operand);
        break;
    case SW_OP_BSRF:
        enter(self, self->pc + operand);
        break;
    case SW_OP_BSRB:
        enter(self, self->pc - operand);
        break;
    case SW_OP_RET:
        leave(self);
        break;
    case SW_OP_CALL:
        call(self, operand);
        break;
    case SW_OP_PUSH:
        push(self, first, count);
        break;
    case SW_OP_POP:
        pop(self, first, count);
        break;
    default:
        execute(self);
        self->last_loop = self->pc <= self->guard->now.pc ? self->guard->now.pc : self->last_loop;
    }
}

void guard_run(guard *self, uint32_t pc)
{
    course run = {.guard = self, .pc = pc, .last_loop = NO_CODE};
    for (size_t done = 0; run.pc != NO_CODE && !self->raised; done++) {
        self->now.pc = done < MOST_INSTRUCTIONS ? run.pc : run.last_loop;
        uint32_t word = puppet_peek(&self->client, (place){SW_PROGRAM_MEM, run.pc++});
        sw_name opcode =
            sw_constants_find(self->client.constants, SW_GROUP_OPCODE, word >> SW_OPCODE_SHIFT);
        if (!guard_require(self, done < MOST_INSTRUCTIONS && opcode != SW_NO_NAME)) {
            guard_settle(self);
            return;
        }
        if (opcode == SW_OP_OR3 && self->now.pc >= CODE_ORIGIN + self->code->count) {
            copy_shadow(&run, word);
        } else {
            follow(&run, opcode, word);
        }
    }
}
