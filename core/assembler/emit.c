/* Encodes the statements, now that every address is known. */
#include "core/assembler/symbols.h"

#include <inttypes.h>

typedef struct {
    sw_assembly *assembly;
    sw_program *program;
    const asm_statement *statement;
    uint32_t address; /* of the next word */
} emitter;

static uint32_t *word_at(const emitter *self, uint32_t address)
{
    return &self->program->words[address - self->assembly->options->origin];
}

static void put(emitter *self, uint32_t word)
{
    *word_at(self, self->address++) = word;
}

static uint32_t opcode_bits(const emitter *self, sw_name opcode)
{
    return self->assembly->options->constants->value[opcode] << SW_OPCODE_SHIFT;
}

/* A word may be written signed or unsigned. */
static bool read_word(const emitter *self, const asm_operand *operand, uint32_t *word)
{
    int64_t value = 0;
    bool ok =
        sw_assembly_value(self->assembly, self->statement, operand, INT32_MIN, UINT32_MAX, &value);
    *word = (uint32_t)(operand->negated ? 0 - (uint64_t)value : (uint64_t)value);
    return ok;
}

static bool add_field(const emitter *self, const asm_operand *operand, sw_field field,
                      int64_t least, int64_t most, uint32_t *word)
{
    int64_t value = 0;
    bool ok = sw_assembly_value(self->assembly, self->statement, operand, least, most, &value);
    *word |= sw_field_bits(field, (uint32_t)value);
    return ok;
}

/* `word` will be the next one that is put. A branch's target is left to the caller. */
static bool add_operand(const emitter *self, sw_operand_syntax syntax, const asm_operand *operand,
                        uint32_t *word)
{
    switch (syntax.kind) {
    case SW_OPERAND_AHEAD:
        return true;
    case SW_OPERAND_LITERAL:
    case SW_OPERAND_VECTOR:
    case SW_OPERAND_ZERO_PAGE:
        return add_field(self, operand, syntax.field, 0, sw_field_max(syntax.field), word);
    case SW_OPERAND_CONSTANT:
    case SW_OPERAND_CONSTANTS:
        *word |= sw_field_bits(syntax.field, operand->slot - self->address - 1);
        return read_word(self, operand, word_at(self, operand->slot));
    default:
        *word |=
            sw_field_bits(syntax.field, operand->reg) | sw_field_bits(SW_FIELD_N1, operand->index);
        return syntax.kind != SW_OPERAND_OFFSET ||
               add_field(self, operand, SW_FIELD_N1, INT8_MIN, INT8_MAX, word);
    }
}

static bool encode_fields(const emitter *self, const asm_instruction *instruction, uint32_t *fields)
{
    const sw_syntax *syntax = sw_syntax_of(instruction->opcode);
    *fields = 0;
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        const asm_operand *operand = asm_operand_at(self->assembly, instruction->first_operand + i);
        if (i < SW_MAX_OPERANDS ? !add_operand(self, syntax->operands[i], operand, fields)
                                : !read_word(self, operand, word_at(self, operand->slot))) {
            return false;
        }
    }
    return true;
}

/* `forward` is the forward one of a pair of opcodes. Layout has seen to the reach of a short one.
 */
static bool put_branch(emitter *self, sw_name forward, uint32_t fields, int64_t target)
{
    int64_t distance = target - self->address - 1;
    int64_t length = distance < 0 ? -distance : distance;
    if (length > sw_field_max(SW_FIELD_B0)) {
        return sw_assembly_fail(self->assembly, self->statement->start,
                                "a branch cannot span %" PRId64
                                " words unless its target is a plain label on an instruction",
                                length);
    }
    put(self, opcode_bits(self, distance < 0 ? forward + 1 : forward) | fields | (uint32_t)length);
    return true;
}

/* No opcode branches further than 16 bits without a register. This jump borrows r0, and the
 * target's landing gives it back. */
static void put_distant_jump(emitter *self)
{
    const asm_operand *target = asm_target_operand(self->assembly, self->statement);
    *word_at(self, target->slot) =
        asm_statement_at(self->assembly, self->statement->target)->landing;
    put(self, opcode_bits(self, SW_OP_PUSH));
    put(self, opcode_bits(self, SW_OP_MOVE3C) | (target->slot - self->address - 1));
    put(self, opcode_bits(self, SW_OP_BRAR));
}

static bool emit_landing(emitter *self)
{
    self->address = self->statement->landing;
    put(self, opcode_bits(self, SW_OP_POP));
    return put_branch(self, SW_OP_BRAF, 0, self->statement->address);
}

static bool emit_branch(emitter *self, sw_name opcode, uint32_t fields)
{
    const asm_statement *branch = self->statement;
    int64_t target;
    if (!sw_assembly_target(self->assembly, branch, &target)) {
        return false;
    }
    if (branch->reach == REACH_DIRECT) {
        return put_branch(self, opcode, fields, target);
    }
    if (opcode != SW_OP_BRAF) {
        put(self, opcode_bits(self, opcode) | fields | 1);
        put(self, opcode_bits(self, SW_OP_BRAF) | sw_assembly_jump_size(branch));
    }
    if (branch->reach == REACH_FAR) {
        return put_branch(self, SW_OP_BRAF, 0, target);
    }
    put_distant_jump(self);
    return true;
}

static bool emit_mnemonic(emitter *self)
{
    for (uint32_t i = 0; i < self->statement->instruction_count; i++) {
        const asm_instruction *instruction =
            asm_instruction_at(self->assembly, self->statement->first_instruction + i);
        uint32_t fields;
        if (!encode_fields(self, instruction, &fields)) {
            return false;
        }
        if (self->statement->reach != REACH_NO_BRANCH) {
            return emit_branch(self, instruction->opcode, fields);
        }
        put(self, opcode_bits(self, instruction->opcode) | fields);
    }
    return true;
}

static bool emit_exact(emitter *self)
{
    static const sw_field layouts[SW_MAX_OPERANDS][SW_MAX_OPERANDS] = {
        {SW_FIELD_B0}, {SW_FIELD_N2, SW_FIELD_B0}, {SW_FIELD_N2, SW_FIELD_N1, SW_FIELD_N0}};
    const asm_instruction *instruction =
        asm_instruction_at(self->assembly, self->statement->first_instruction);
    uint32_t word = opcode_bits(self, instruction->opcode);
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        sw_field field = layouts[instruction->operand_count - 1][i];
        bool is_signed = field == SW_FIELD_N1 &&
                         sw_syntax_has(sw_syntax_of(instruction->opcode), SW_OPERAND_OFFSET);
        if (!add_field(self, asm_operand_at(self->assembly, instruction->first_operand + i), field,
                       is_signed ? INT8_MIN : 0, sw_field_max(field), &word)) {
            return false;
        }
    }
    put(self, word);
    return true;
}

static bool emit_words(emitter *self)
{
    const asm_statement *statement = self->statement;
    for (uint32_t i = 0; i < statement->size; i++) {
        if (!read_word(self, asm_operand_at(self->assembly, statement->first_operand + i),
                       word_at(self, statement->address + i))) {
            return false;
        }
    }
    return true;
}

static bool emit_padding(emitter *self)
{
    const asm_statement *statement = self->statement;
    const asm_operand *operands = asm_operand_at(self->assembly, statement->first_operand);
    int64_t extent;
    uint32_t word = 0;
    if (!sw_assembly_value(self->assembly, statement, operands, 0, UINT32_MAX, &extent) ||
        (statement->operand_count > 1 && !read_word(self, &operands[1], &word))) {
        return false;
    }
    if (statement->kind == STATEMENT_ORIGIN && extent < statement->address) {
        return sw_assembly_fail(self->assembly, operands->start,
                                "@org cannot go back to %" PRId64
                                "; the code and its constants already reach %" PRIu32,
                                extent, statement->address);
    }
    for (uint32_t i = 0; i < statement->size; i++) {
        put(self, word);
    }
    return true;
}

static bool emit_statement(emitter *self)
{
    switch (self->statement->kind) {
    case STATEMENT_MNEMONIC:
        return emit_mnemonic(self);
    case STATEMENT_EXACT:
        return emit_exact(self);
    case STATEMENT_WORDS:
        return emit_words(self);
    case STATEMENT_POOL:
        return true;
    default:
        return emit_padding(self);
    }
}

bool sw_assembly_emit(sw_assembly *self, sw_program *program)
{
    emitter out = {.assembly = self, .program = program};
    for (uint32_t i = 0; i < asm_statement_count(self); i++) {
        const asm_statement *statement = asm_statement_at(self, i);
        out.statement = statement;
        out.address = statement->address;
        if (!emit_statement(&out) || (statement->needs_landing && !emit_landing(&out))) {
            return false;
        }
        for (uint32_t word = 0; word < statement->size; word++) {
            program->lines[statement->address - self->options->origin + word] = statement->line;
        }
    }
    const asm_bypass *bypasses = (const asm_bypass *)self->bypasses.data;
    for (size_t i = 0; i < self->bypasses.size / sizeof *bypasses; i++) {
        *word_at(&out, bypasses[i].address) = opcode_bits(&out, SW_OP_BRAF) | bypasses[i].distance;
    }
    return true;
}
