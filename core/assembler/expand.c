/* Every expansion here gives the same result on any port that follows the specification, whichever
 * side of the open points it takes, and changes no register but its destination. */
#include "core/assembler/expand.h"

#include "core/assembler/symbols.h"

#include <string.h>

enum { WORD_BITS = 32 };

const char *const sw_assembly_pseudo_mnemonics[] = {"neg", "not", "nop", NULL};

typedef struct {
    sw_assembly *assembly;
    asm_statement *statement;
    const char *mnemonic;
    asm_operand operands[SW_MAX_OPERANDS];
    size_t count;
} expansion;

static const asm_shape shape_of_kind[] = {
    [SW_OPERAND_REGISTER] = SHAPE_REGISTER,   [SW_OPERAND_RANGE_END] = SHAPE_REGISTER,
    [SW_OPERAND_LITERAL] = SHAPE_VALUE,       [SW_OPERAND_VECTOR] = SHAPE_VALUE,
    [SW_OPERAND_CONSTANT] = SHAPE_VALUE,      [SW_OPERAND_CONSTANTS] = SHAPE_VALUE,
    [SW_OPERAND_AHEAD] = SHAPE_VALUE,         [SW_OPERAND_BEHIND] = SHAPE_VALUE,
    [SW_OPERAND_ZERO_PAGE] = SHAPE_ZERO_PAGE, [SW_OPERAND_POINTER] = SHAPE_POINTER,
    [SW_OPERAND_ADVANCING] = SHAPE_ADVANCING, [SW_OPERAND_OFFSET] = SHAPE_OFFSET,
    [SW_OPERAND_INDEXED] = SHAPE_INDEXED,
};

/* `words` is a list with a space before and after each. */
static bool is_one_of(const expansion *self, const char *words)
{
    size_t length = strlen(self->mnemonic);
    for (const char *at = strstr(words, self->mnemonic); at != NULL;
         at = strstr(at + 1, self->mnemonic)) {
        if (at[-1] == ' ' && at[length] == ' ') {
            return true;
        }
    }
    return false;
}

/* `shapes` has an r for each register and a v for each value. */
static bool has_shapes(const expansion *self, const char *shapes)
{
    for (size_t i = 0; i < self->count; i++) {
        if (shapes[i] == '\0' ||
            self->operands[i].shape != (shapes[i] == 'r' ? SHAPE_REGISTER : SHAPE_VALUE)) {
            return false;
        }
    }
    return shapes[self->count] == '\0';
}

static asm_operand number(const expansion *self, int64_t value)
{
    return (asm_operand){
        .start = self->statement->start, .shape = SHAPE_VALUE, .value = value, .known = true};
}

static bool add_instruction(expansion *self, sw_name opcode, uint32_t first_operand,
                            uint32_t operand_count)
{
    asm_instruction instruction = {opcode, first_operand, operand_count};
    self->statement->instruction_count++;
    return sw_assembly_append(self->assembly, self->statement->start, &self->assembly->instructions,
                              &instruction, sizeof instruction);
}

static bool add(expansion *self, sw_name opcode, const asm_operand *operands)
{
    uint32_t first = asm_operand_count(self->assembly);
    uint32_t count = (uint32_t)sw_syntax_operand_count(sw_syntax_of(opcode));
    for (uint32_t i = 0; i < count; i++) {
        if (!sw_assembly_append(self->assembly, self->statement->start, &self->assembly->operands,
                                &operands[i], sizeof *operands)) {
            return false;
        }
    }
    return add_instruction(self, opcode, first, count);
}

static bool add3(expansion *self, sw_name opcode, asm_operand a, asm_operand b, asm_operand c)
{
    return add(self, opcode, (asm_operand[]){a, b, c});
}

static void insert_operand(expansion *self, size_t index, asm_operand operand)
{
    memmove(&self->operands[index + 1], &self->operands[index],
            (self->count - index) * sizeof operand);
    self->operands[index] = operand;
    self->count++;
}

/* Supplies the operand that a short form leaves out, and puts a constant where opcodes take it. */
static void complete_operands(expansion *self)
{
    asm_operand *operands = self->operands;
    if (has_shapes(self, "rr") || has_shapes(self, "rv")) {
        if (is_one_of(self, " add sub mul div mod and or xor asl asr min max ")) {
            insert_operand(self, 0, operands[0]);
        } else if (is_one_of(self, " beq bne blt bge ble bgt ")) {
            insert_operand(self, 1, number(self, 0));
        }
    }
    bool loads_one = self->count == 2 &&
                     (operands[0].shape == SHAPE_POINTER || operands[0].shape == SHAPE_ADVANCING) &&
                     is_one_of(self, " load store ");
    if (loads_one || (has_shapes(self, "r") && is_one_of(self, " push pop neg not "))) {
        insert_operand(self, self->count, operands[self->count - 1]);
    }
    if (has_shapes(self, "rv") && is_one_of(self, " move ")) {
        insert_operand(self, 0, operands[0]);
    }
    if (has_shapes(self, "rvr") && is_one_of(self, " add mul madd and or xor ")) {
        asm_operand constant = operands[1];
        operands[1] = operands[2];
        operands[2] = constant;
    }
}

/* Multiplies to shift left. To shift right it first clears the bits that would be lost, so that the
 * division is exact and its rounding does not matter. 2^31 is no positive divisor, so that one
 * takes two steps. */
static bool expand_shift(expansion *self)
{
    const asm_operand to = self->operands[0];
    const asm_operand from = self->operands[1];
    int64_t count;
    if (!sw_assembly_value(self->assembly, self->statement, &self->operands[2], 0, WORD_BITS - 1,
                           &count)) {
        return false;
    }
    int64_t factor = INT64_C(1) << count;
    if (count == 0 || is_one_of(self, " asl ")) {
        return add3(self, SW_OP_MUL3C, to, from, number(self, factor));
    }
    bool in_two = factor > INT32_MAX;
    return add3(self, SW_OP_AND3C, to, from, number(self, -factor)) &&
           add3(self, SW_OP_DIV3C, to, to, number(self, in_two ? factor / 2 : factor)) &&
           (!in_two || add3(self, SW_OP_DIV3C, to, to, number(self, 2)));
}

/* a ^ b is (a | b) - (a & b), with a spare register kept on the stack meanwhile. */
static bool expand_xor(expansion *self)
{
    const asm_operand to = self->operands[0];
    const asm_operand a = self->operands[1];
    const asm_operand b = self->operands[2];
    asm_operand spare = {.start = to.start, .shape = SHAPE_REGISTER};
    while (spare.reg == to.reg || spare.reg == a.reg || spare.reg == b.reg) {
        spare.reg++;
    }
    const asm_operand saved[] = {spare, spare};
    return add(self, SW_OP_PUSH, saved) && add3(self, SW_OP_AND3, spare, a, b) &&
           add3(self, SW_OP_OR3, to, a, b) && add3(self, SW_OP_SUB3, to, to, spare) &&
           add(self, SW_OP_POP, saved);
}

static bool matches(const expansion *self, const sw_syntax *syntax)
{
    if (syntax->mnemonic[0] != self->mnemonic[0] || strcmp(syntax->mnemonic, self->mnemonic) != 0 ||
        sw_syntax_operand_count(syntax) != self->count) {
        return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        if (shape_of_kind[syntax->operands[i].kind] != self->operands[i].shape) {
            return false;
        }
    }
    return true;
}

/* For the forms that no opcode has. */
static bool expand_pseudo(expansion *self)
{
    asm_operand *operands = self->operands;
    if (has_shapes(self, "rr") && is_one_of(self, " move ")) {
        return add3(self, SW_OP_OR3, operands[0], operands[1], operands[1]);
    }
    if (has_shapes(self, "rr") && is_one_of(self, " neg ")) {
        return add3(self, SW_OP_RSUB2C, operands[0], number(self, 0), operands[1]);
    }
    if (has_shapes(self, "rr") && is_one_of(self, " not ")) {
        return add3(self, SW_OP_XOR3C, operands[0], operands[1], number(self, -1));
    }
    if (has_shapes(self, "") && is_one_of(self, " nop ")) {
        const asm_operand r0 = {.start = self->statement->start, .shape = SHAPE_REGISTER};
        return add3(self, SW_OP_OR3, r0, r0, r0);
    }
    if (has_shapes(self, "rrv") && is_one_of(self, " sub ")) {
        operands[2].negated = true;
        return add(self, SW_OP_ADD3C, operands);
    }
    if (has_shapes(self, "rrv") && is_one_of(self, " asl asr ")) {
        return expand_shift(self);
    }
    return has_shapes(self, "rrr") && is_one_of(self, " xor ") && expand_xor(self);
}

/* A move with a run of constants uses its operands where they are. */
static bool expand_long_move(expansion *self)
{
    const asm_statement *statement = self->statement;
    for (uint32_t i = SW_MAX_OPERANDS; i < statement->operand_count; i++) {
        if (asm_operand_at(self->assembly, statement->first_operand + i)->shape != SHAPE_VALUE) {
            return false;
        }
    }
    return is_one_of(self, " move ") && has_shapes(self, "rrv") &&
           add_instruction(self, SW_OP_MOVE3C, statement->first_operand, statement->operand_count);
}

bool sw_assembly_expand(sw_assembly *self, asm_statement *statement, const char *mnemonic)
{
    expansion work = {.assembly = self, .statement = statement, .mnemonic = mnemonic};
    for (; work.count < statement->operand_count && work.count < SW_MAX_OPERANDS; work.count++) {
        work.operands[work.count] = *asm_operand_at(self, statement->first_operand + work.count);
    }
    if (statement->operand_count > SW_MAX_OPERANDS) {
        return expand_long_move(&work);
    }
    complete_operands(&work);
    for (sw_name opcode = SW_FIRST_OPCODE; opcode <= SW_LAST_OPCODE; opcode++) {
        if (matches(&work, sw_syntax_of(opcode))) {
            return add(&work, opcode, work.operands);
        }
    }
    return expand_pseudo(&work);
}
