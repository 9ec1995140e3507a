/* The families of opcodes whose operands need care, both when drawn and when vetted. */
#ifndef CONFORMANCE_FUZZ_OPCODE_KINDS_H
#define CONFORMANCE_FUZZ_OPCODE_KINDS_H

#include "core/instruction.h"

enum { WORD_BITS = 32 };

/* The dividend and the divisor are its last two operands. */
static inline bool opcode_divides(sw_name opcode)
{
    return opcode == SW_OP_DIVZ || opcode == SW_OP_DIV3C || opcode == SW_OP_MOD3C ||
           opcode == SW_OP_DIV3 || opcode == SW_OP_MOD3 || opcode == SW_OP_RDIV3C ||
           opcode == SW_OP_RMOD3C;
}

static inline bool opcode_shifts(sw_name opcode)
{
    return opcode == SW_OP_LSHIFT3 || opcode == SW_OP_RSHIFT3;
}

static inline bool opcode_is_fixed_point(sw_name opcode)
{
    return opcode == SW_OP_FIXMUL || opcode == SW_OP_FIXMULR;
}

/* Whether it loads or stores. The address is its first operand. */
static inline bool opcode_transfers(sw_name opcode)
{
    return opcode == SW_OP_LOADZ || opcode == SW_OP_STOREZ ||
           (opcode >= SW_OP_LOAD && opcode <= SW_OP_STOFFSR);
}

/* How many elements a load or store takes for each register. */
static inline uint32_t opcode_parts(sw_name opcode)
{
    return opcode == SW_OP_LOAD4B || opcode == SW_OP_LOAD4BP   ? 4
           : opcode >= SW_OP_LOAD2B && opcode <= SW_OP_LOAD2WP ? 2
                                                               : 1;
}

#endif
