/* How each opcode is written in text and laid out in a word, from the list in core/opcodes.h. */
#ifndef SW_INSTRUCTION_H
#define SW_INSTRUCTION_H

#include "core/names.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SW_FIRST_OPCODE SW_OP_LOADZ
#define SW_LAST_OPCODE SW_OP_JMSBR
enum { SW_MAX_OPERANDS = 3, SW_OPCODE_SHIFT = 24 };

/* The three bytes below the opcode, and the lower two as one number. */
typedef enum { SW_FIELD_N0, SW_FIELD_N1, SW_FIELD_N2, SW_FIELD_B0 } sw_field;

typedef enum {
    SW_OPERAND_NONE,
    SW_OPERAND_REGISTER,
    SW_OPERAND_RANGE_END, /* the last register of a range that the operand before it starts */
    SW_OPERAND_LITERAL,   /* a number in the field itself */
    SW_OPERAND_VECTOR,    /* a literal that indexes the vector table */
    SW_OPERAND_CONSTANT,  /* a number in a later program word; the field holds its distance */
    SW_OPERAND_CONSTANTS, /* a run of those, one for each register of the range */
    SW_OPERAND_AHEAD,     /* a branch target; the field holds its distance */
    SW_OPERAND_BEHIND,
    SW_OPERAND_ZERO_PAGE, /* [address] */
    SW_OPERAND_POINTER,   /* [register] */
    SW_OPERAND_ADVANCING, /* [register]+ */
    SW_OPERAND_OFFSET,    /* [register, number], with the signed number in n1 */
    SW_OPERAND_INDEXED    /* [register, register], with the second in n1 */
} sw_operand_kind;

typedef struct {
    sw_operand_kind kind;
    sw_field field;
} sw_operand_syntax;

typedef struct {
    const char *mnemonic;
    sw_operand_syntax operands[SW_MAX_OPERANDS];
} sw_syntax;

/* `opcode` is from SW_FIRST_OPCODE to SW_LAST_OPCODE. */
const sw_syntax *sw_syntax_of(sw_name opcode);
size_t sw_syntax_operand_count(const sw_syntax *syntax);
bool sw_syntax_has(const sw_syntax *syntax, sw_operand_kind kind);

static inline uint32_t sw_field_max(sw_field field)
{
    return field == SW_FIELD_B0 ? UINT16_MAX : UINT8_MAX;
}

static inline unsigned sw_field_shift(sw_field field)
{
    return field == SW_FIELD_B0 ? 0 : 8 * (unsigned)field;
}

static inline uint32_t sw_field_get(sw_field field, uint32_t word)
{
    return word >> sw_field_shift(field) & sw_field_max(field);
}

/* The bits of a word that hold `value` in this field. */
static inline uint32_t sw_field_bits(sw_field field, uint32_t value)
{
    return (value & sw_field_max(field)) << sw_field_shift(field);
}

#endif
