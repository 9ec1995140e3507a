/* Gives every statement an address. A round places all of them and their pools; branches that then
 * fall short grow, and another round follows. A branch never shrinks, so this ends. */
#include "core/assembler/pool.h"
#include "core/assembler/symbols.h"

/* Each branch that grows can push one more out of reach, and a round for each would take quadratic
 * time. After this many rounds, the reach that we allow halves with each round. */
enum { EXACT_ROUNDS = 8 };

/* The words before the jump of a branch that cannot reach by itself: the branch, taken to the jump,
 * and a bra past the jump. */
enum { DETOUR_SIZE = 2 };

static sw_name opcode_of(const sw_assembly *self, const asm_statement *statement)
{
    return statement->kind == STATEMENT_MNEMONIC
               ? asm_instruction_at(self, statement->first_instruction)->opcode
               : SW_NO_NAME;
}

uint32_t sw_assembly_jump_size(const asm_statement *branch)
{
    return branch->reach == REACH_ANY ? 3 : 1;
}

uint32_t sw_assembly_branch_size(const sw_assembly *self, const asm_statement *branch)
{
    bool has_detour = branch->reach != REACH_DIRECT && opcode_of(self, branch) != SW_OP_BRAF;
    return (has_detour ? DETOUR_SIZE : 0) + sw_assembly_jump_size(branch);
}

bool sw_assembly_target(sw_assembly *self, const asm_statement *branch, int64_t *address)
{
    if (branch->target == ASM_NOWHERE) {
        return sw_assembly_value(self, branch, asm_target_operand(self, branch), 0, UINT32_MAX,
                                 address);
    }
    *address = asm_statement_at(self, branch->target)->address;
    return true;
}

/* A negative @fill or a backward @org may come right in a later round, so it takes no room here and
 * is refused at the end. */
static bool measure(sw_assembly *self, const asm_statement *statement, int64_t *size)
{
    if (statement->kind == STATEMENT_FILL || statement->kind == STATEMENT_ORIGIN) {
        if (!sw_assembly_value(self, statement, asm_operand_at(self, statement->first_operand),
                               INT64_MIN, INT64_MAX, size)) {
            return false;
        }
        int64_t base = statement->kind == STATEMENT_ORIGIN ? statement->address : 0;
        *size = *size > base ? *size - base : 0;
    } else if (statement->kind == STATEMENT_WORDS) {
        *size = statement->operand_count;
    } else {
        *size = statement->reach != REACH_NO_BRANCH ? sw_assembly_branch_size(self, statement)
                                                    : statement->instruction_count;
    }
    return true;
}

static bool check_size(sw_assembly *self, const asm_statement *statement, uint64_t end)
{
    if (end - self->options->origin > SW_MAX_PROGRAM_WORDS) {
        return sw_assembly_fail(self, statement->start, "the program passes the limit of %d words",
                                SW_MAX_PROGRAM_WORDS);
    }
    return end <= UINT32_MAX ||
           sw_assembly_fail(self, statement->start, "the program passes the last address");
}

/* Places the statements from `first` up to `end` at `*address`, with no pool between them. */
static bool place(sw_assembly *self, uint32_t first, uint32_t end, uint64_t *address)
{
    self->epoch += first < self->placed;
    for (uint32_t i = first; i < end; i++) {
        asm_statement *statement = asm_statement_at(self, i);
        statement->address = (uint32_t)*address;
        self->placed = i + 1;
        int64_t size;
        if (!measure(self, statement, &size) ||
            !check_size(self, statement, *address + (uint64_t)size)) {
            return false;
        }
        statement->size = (uint32_t)size;
        *address += statement->size;
    }
    return true;
}

static bool never_falls_through(const sw_assembly *self, const asm_statement *statement)
{
    sw_name opcode = opcode_of(self, statement);
    return opcode == SW_OP_RET || opcode == SW_OP_BRAF || opcode == SW_OP_BRAR ||
           opcode == SW_OP_BRAZ;
}

/* Exact opcodes, data and tables of bra are addressed by their distance, so no pool splits them. */
static bool pool_may_follow(const sw_assembly *self, const asm_statement *statement)
{
    if (opcode_of(self, statement) == SW_OP_BRAF && statement->reach == REACH_DIRECT) {
        return opcode_of(self, statement + 1) != SW_OP_BRAF;
    }
    return statement->kind == STATEMENT_MNEMONIC || statement->kind == STATEMENT_POOL;
}

/* The end of the statements from `first` to the next place for a pool, or the next where it would
 * need no bra. */
static uint32_t end_of_run(const sw_assembly *self, uint32_t first, bool without_bra)
{
    for (;; first++) {
        const asm_statement *last = asm_statement_at(self, first);
        if (last->kind == STATEMENT_POOL ||
            (pool_may_follow(self, last) && (!without_bra || never_falls_through(self, last)))) {
            return first + 1;
        }
    }
}

/* Tries the statements from `first` up to `end` at `address`, to see if the pool can follow them.
 */
static bool try_waiting(asm_pool *pool, uint32_t first, uint32_t end, uint64_t address,
                        bool *can_wait)
{
    bool ok = place(pool->assembly, first, end, &address);
    *can_wait = sw_pool_can_wait(pool, asm_statement_at(pool->assembly, end - 1), address + 1);
    return ok;
}

/* Puts the pool before a run of statements if it cannot follow them. Where that costs no bra, it is
 * put there unless it can wait for the next such place. */
static bool flush_if_due(asm_pool *pool, uint32_t first, uint32_t end, uint64_t *address)
{
    sw_assembly *self = pool->assembly;
    if (first == 0 || asm_statement_at(self, first)->kind == STATEMENT_POOL) {
        return true;
    }
    bool is_free = never_falls_through(self, asm_statement_at(self, first - 1));
    bool can_wait;
    if (!try_waiting(pool, first, end, *address, &can_wait) ||
        (can_wait && is_free &&
         !try_waiting(pool, first, end_of_run(self, first, true), *address, &can_wait))) {
        return false;
    }
    return can_wait || sw_pool_flush(pool, first, !is_free, address);
}

static bool place_run(asm_pool *pool, uint32_t first, uint32_t end, uint64_t *address)
{
    sw_assembly *self = pool->assembly;
    if (!flush_if_due(pool, first, end, address) || !place(self, first, end, address)) {
        return false;
    }
    for (uint32_t i = first; i < end; i++) {
        if (!sw_pool_add(pool, asm_statement_at(self, i))) {
            return false;
        }
    }
    const asm_statement *last = asm_statement_at(self, end - 1);
    if (last->kind != STATEMENT_POOL) {
        return true;
    }
    bool reachable = last->is_target || end == 1 || !never_falls_through(self, last - 1);
    return sw_pool_flush(pool, end, reachable, address) && check_size(self, last, *address);
}

static bool place_all(sw_assembly *self)
{
    asm_pool pool;
    sw_pool_init(&pool, self);
    sw_buffer_truncate(&self->bypasses, 0);
    uint64_t address = self->options->origin;
    bool ok = true;
    for (uint32_t first = 0, end; ok && first < asm_statement_count(self); first = end) {
        end = end_of_run(self, first, false);
        ok = place_run(&pool, first, end, &address);
    }
    self->end = (uint32_t)address;
    sw_pool_free(&pool);
    return ok && sw_assembly_settle_formulas(self);
}

static bool grow_branch(sw_assembly *self, asm_statement *branch, unsigned margin, bool *grew)
{
    int64_t target;
    if (!sw_assembly_target(self, branch, &target)) {
        return false;
    }
    int64_t distance = target - branch->address - branch->size;
    bool is_short = branch->reach == REACH_DIRECT &&
                    sw_syntax_of(opcode_of(self, branch))->operands[0].kind != SW_OPERAND_AHEAD;
    int64_t reach = sw_field_max(is_short ? SW_FIELD_N0 : SW_FIELD_B0) >> margin;
    /* Only a statement can be given a landing. Any other target is refused at the end. */
    if ((distance >= -reach && distance <= reach) || (!is_short && branch->target == ASM_NOWHERE)) {
        return true;
    }
    *grew = true;
    branch->reach = is_short ? REACH_FAR : REACH_ANY;
    if (!is_short) {
        asm_statement_at(self, branch->target)->needs_landing = true;
    }
    return true;
}

bool sw_assembly_lay_out(sw_assembly *self)
{
    bool grew = true;
    for (unsigned round = 0; grew; round++) {
        if (!place_all(self)) {
            return false;
        }
        grew = false;
        unsigned margin = round < EXACT_ROUNDS ? 0 : round - EXACT_ROUNDS;
        for (uint32_t i = 0; i < asm_statement_count(self); i++) {
            asm_statement *branch = asm_statement_at(self, i);
            bool can_grow = branch->reach == REACH_DIRECT || branch->reach == REACH_FAR;
            if (can_grow && !grow_branch(self, branch, margin < 16 ? margin : 16, &grew)) {
                return false;
            }
        }
    }
    return true;
}
