#include "core/instruction.h"

#define OPERAND(kind, field)                                                                       \
    {                                                                                              \
        SW_OPERAND_##kind, SW_FIELD_##field                                                        \
    }
#define NO_OPERAND OPERAND(NONE, N0)
#define REGISTER(field) OPERAND(REGISTER, field)
#define RANGE_END(field) OPERAND(RANGE_END, field)
#define LITERAL(field) OPERAND(LITERAL, field)
#define VECTOR(field) OPERAND(VECTOR, field)
#define CONSTANT(field) OPERAND(CONSTANT, field)
#define CONSTANTS(field) OPERAND(CONSTANTS, field)
#define AHEAD(field) OPERAND(AHEAD, field)
#define BEHIND(field) OPERAND(BEHIND, field)
#define ZERO_PAGE(field) OPERAND(ZERO_PAGE, field)
#define POINTER(field) OPERAND(POINTER, field)
#define ADVANCING(field) OPERAND(ADVANCING, field)
#define OFFSET(field) OPERAND(OFFSET, field)
#define INDEXED(field) OPERAND(INDEXED, field)
#define SYNTAX_ROW(name, group, mnemonic, ...) {mnemonic, {__VA_ARGS__}},

static const sw_syntax syntaxes[] = {SW_OPCODES(SYNTAX_ROW)};

_Static_assert(sizeof syntaxes / sizeof *syntaxes == SW_LAST_OPCODE - SW_FIRST_OPCODE + 1,
               "the first and last opcode must span the list");

const sw_syntax *sw_syntax_of(sw_name opcode)
{
    return &syntaxes[opcode - SW_FIRST_OPCODE];
}

size_t sw_syntax_operand_count(const sw_syntax *syntax)
{
    size_t count = 0;
    while (count < SW_MAX_OPERANDS && syntax->operands[count].kind != SW_OPERAND_NONE) {
        count++;
    }
    return count;
}

bool sw_syntax_has(const sw_syntax *syntax, sw_operand_kind kind)
{
    for (size_t i = 0; i < SW_MAX_OPERANDS; i++) {
        if (syntax->operands[i].kind == kind) {
            return true;
        }
    }
    return false;
}
