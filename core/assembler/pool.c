#include "core/assembler/pool.h"

enum { POOL_REACH = 256, LANDING_SIZE = 2 };

#define NO_DEADLINE UINT64_MAX

void sw_pool_init(asm_pool *pool, sw_assembly *assembly)
{
    *pool = (asm_pool){.assembly = assembly, .deadline = NO_DEADLINE};
}

void sw_pool_free(asm_pool *pool)
{
    sw_buffer_free(&pool->words);
    sw_buffer_free(&pool->users);
}

static asm_operand **items_of(const sw_buffer *list)
{
    return (asm_operand **)list->data;
}

static uint32_t count_of(const sw_buffer *list)
{
    return (uint32_t)(list->size / sizeof(asm_operand *));
}

static void list_add(sw_buffer *list, asm_operand *operand)
{
    sw_buffer_append(list, &operand, sizeof(asm_operand *));
}

bool sw_pool_can_wait(const asm_pool *pool, const asm_statement *statement, uint64_t address)
{
    /* No statement names more constants than this. Of a run, only the first need be in reach. */
    uint64_t last_word = address + count_of(&pool->words) + SW_MAX_OPERANDS;
    return address <= pool->deadline && (statement->kind != STATEMENT_MNEMONIC ||
                                         last_word <= (uint64_t)statement->address + POOL_REACH);
}

static void keep_in_reach(asm_pool *pool, const asm_statement *user, uint32_t index)
{
    uint64_t deadline = (uint64_t)user->address + POOL_REACH - index;
    pool->deadline = deadline < pool->deadline ? deadline : pool->deadline;
}

static bool can_share(const asm_operand *a, const asm_operand *b)
{
    return a->known && b->known && a->value == b->value && a->negated == b->negated;
}

static void add_word(asm_pool *pool, asm_operand *operand, bool shared)
{
    uint32_t count = count_of(&pool->words);
    operand->slot = shared ? 0 : count;
    while (operand->slot < count && !can_share(items_of(&pool->words)[operand->slot], operand)) {
        operand->slot++;
    }
    if (operand->slot == count) {
        list_add(&pool->words, operand);
    }
    list_add(&pool->users, operand);
}

static void add_constants(asm_pool *pool, const asm_statement *statement,
                          const asm_instruction *instruction)
{
    const sw_syntax *syntax = sw_syntax_of(instruction->opcode);
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        asm_operand *operand = asm_operand_at(pool->assembly, instruction->first_operand + i);
        if (i >= SW_MAX_OPERANDS) {
            add_word(pool, operand, false);
        } else if (syntax->operands[i].kind == SW_OPERAND_CONSTANT ||
                   syntax->operands[i].kind == SW_OPERAND_CONSTANTS) {
            add_word(pool, operand, instruction->operand_count <= SW_MAX_OPERANDS);
            keep_in_reach(pool, statement, operand->slot);
        }
    }
}

bool sw_pool_add(asm_pool *pool, const asm_statement *statement)
{
    for (uint32_t i = 0; statement->kind == STATEMENT_MNEMONIC && i < statement->instruction_count;
         i++) {
        add_constants(pool, statement,
                      asm_instruction_at(pool->assembly, statement->first_instruction + i));
    }
    if (statement->reach == REACH_ANY) {
        asm_operand *target = asm_target_operand(pool->assembly, statement);
        add_word(pool, target, false);
        keep_in_reach(pool, statement, target->slot);
    }
    if (statement->needs_landing) {
        keep_in_reach(pool, statement, 0);
    }
    return (!pool->words.failed && !pool->users.failed) ||
           sw_assembly_fail(pool->assembly, statement->start, "out of memory");
}

bool sw_pool_flush(asm_pool *pool, uint32_t next_statement, bool reachable, uint64_t *address)
{
    if (pool->deadline == NO_DEADLINE) {
        return true;
    }
    sw_assembly *assembly = pool->assembly;
    uint64_t start = *address + reachable;
    for (uint32_t i = 0; i < count_of(&pool->users); i++) {
        items_of(&pool->users)[i]->slot += (uint32_t)start;
    }
    uint64_t end = start + count_of(&pool->words);
    for (; pool->first_statement < next_statement; pool->first_statement++) {
        asm_statement *statement = asm_statement_at(assembly, pool->first_statement);
        statement->landing = (uint32_t)end;
        end += statement->needs_landing ? LANDING_SIZE : 0;
    }
    const asm_bypass bypass = {(uint32_t)*address, (uint32_t)(end - start)};
    *address = end;
    sw_buffer_truncate(&pool->words, 0);
    sw_buffer_truncate(&pool->users, 0);
    pool->deadline = NO_DEADLINE;
    const char *place = asm_statement_at(assembly, next_statement - 1)->start;
    if (bypass.distance > sw_field_max(SW_FIELD_B0)) {
        return sw_assembly_fail(assembly, place,
                                "too many distant branches lead here; add a @pool");
    }
    return !reachable ||
           sw_assembly_append(assembly, place, &assembly->bypasses, &bypass, sizeof bypass);
}
