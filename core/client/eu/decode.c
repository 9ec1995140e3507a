#include "core/client/eu/decode.h"

#include "core/client/eu/fast.h"

/* Where a field of an op comes from, in the specification's notation. */
typedef enum {
    UNUSED,
    N0,
    N1,
    N2,
    B0,
    MINUS_N0,
    MINUS_B0,
    SIGNED_N1,
    N1_TO_N0, /* the number of registers in a range */
    N2_TO_N1,
    PC_N0, /* a constant */
    PC_N1,
    SOURCE_COUNT
} source;

typedef struct {
    uint8_t step, a, b, k, jump;
} recipe;

/* SW_NO_NAME has an entry too, whose zeros are SW_STEP_illegal. */
static const recipe recipes[SW_NO_NAME + 1] = {
    [SW_OP_LOADZ] = {.step = SW_STEP_load_zero_page, .a = N2, .k = B0},
    [SW_OP_STOREZ] = {.step = SW_STEP_store_zero_page, .a = N2, .k = B0},
    [SW_OP_ADDZ] = {.step = SW_STEP_add_z, .a = N2, .k = B0},
    [SW_OP_ANDZ] = {.step = SW_STEP_and_z, .a = N2, .k = B0},
    [SW_OP_ORZ] = {.step = SW_STEP_or_z, .a = N2, .k = B0},
    [SW_OP_XORZ] = {.step = SW_STEP_xor_z, .a = N2, .k = B0},
    [SW_OP_MULZ] = {.step = SW_STEP_mul_z, .a = N2, .k = B0},
    [SW_OP_DIVZ] = {.step = SW_STEP_div_z, .a = N2, .k = B0},
    [SW_OP_BRAR] = {.step = SW_STEP_bra_register, .a = N0},
    [SW_OP_BSRR] = {.step = SW_STEP_bsr_register, .a = N0},
    [SW_OP_RET] = {.step = SW_STEP_ret},
    [SW_OP_BRAF] = {.step = SW_STEP_bra_long, .k = B0},
    [SW_OP_BRAB] = {.step = SW_STEP_bra_long, .k = MINUS_B0},
    [SW_OP_BSRF] = {.step = SW_STEP_bsr, .k = B0},
    [SW_OP_BSRB] = {.step = SW_STEP_bsr, .k = MINUS_B0},
    [SW_OP_BRAZ] = {.step = SW_STEP_bra_zero_page, .k = B0},
    [SW_OP_CALL] = {.step = SW_STEP_call, .k = B0},
    [SW_OP_PUSH] = {.step = SW_STEP_push, .a = N1, .k = N1_TO_N0},
    [SW_OP_POP] = {.step = SW_STEP_pop, .a = N1, .k = N1_TO_N0},
    [SW_OP_TRUNC] = {.step = SW_STEP_clamp, .a = N2, .b = N0, .k = PC_N1},
    [SW_OP_DBGTF] = {.step = SW_STEP_dbgt, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_DBGTB] = {.step = SW_STEP_dbgt, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_BLEDF] = {.step = SW_STEP_bled, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_BLEDB] = {.step = SW_STEP_bled, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_SWAP] = {.step = SW_STEP_swap, .a = N1, .b = N0},
    [SW_OP_MIN] = {.step = SW_STEP_min, .a = N2, .b = N1, .k = N0},
    [SW_OP_MAX] = {.step = SW_STEP_max, .a = N2, .b = N1, .k = N0},
    [SW_OP_LOAD] = {.step = SW_STEP_load_range, .a = N1, .b = N2, .k = N1_TO_N0},
    [SW_OP_STORE] = {.step = SW_STEP_store_range, .a = N1, .b = N2, .k = N1_TO_N0},
    [SW_OP_LOADP] = {.step = SW_STEP_load_range_next, .a = N1, .b = N2, .k = N1_TO_N0},
    [SW_OP_STOREP] = {.step = SW_STEP_store_range_next, .a = N1, .b = N2, .k = N1_TO_N0},
    [SW_OP_LOAD2B] = {.step = SW_STEP_load_2b, .a = N1, .b = N0},
    [SW_OP_LOAD4B] = {.step = SW_STEP_load_4b, .a = N1, .b = N0},
    [SW_OP_LOAD2W] = {.step = SW_STEP_load_2w, .a = N1, .b = N0},
    [SW_OP_LOAD2BP] = {.step = SW_STEP_load_2b_next, .a = N1, .b = N0},
    [SW_OP_LOAD4BP] = {.step = SW_STEP_load_4b_next, .a = N1, .b = N0},
    [SW_OP_LOAD2WP] = {.step = SW_STEP_load_2w_next, .a = N1, .b = N0},
    [SW_OP_LDFFS] = {.step = SW_STEP_load, .a = N0, .b = N2, .k = SIGNED_N1},
    [SW_OP_STOFFS] = {.step = SW_STEP_store, .a = N0, .b = N2, .k = SIGNED_N1},
    [SW_OP_LDFFSR] = {.step = SW_STEP_load_indexed, .a = N0, .b = N2, .k = N1},
    [SW_OP_STOFFSR] = {.step = SW_STEP_store_indexed, .a = N0, .b = N2, .k = N1},
    [SW_OP_MOVE3C] = {.step = SW_STEP_set_range, .a = N2, .b = N0, .k = N2_TO_N1},
    [SW_OP_ADD3C] = {.step = SW_STEP_add_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_AND3C] = {.step = SW_STEP_and_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_OR3C] = {.step = SW_STEP_or_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_XOR3C] = {.step = SW_STEP_xor_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_MUL3C] = {.step = SW_STEP_mul_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_DIV3C] = {.step = SW_STEP_div_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_MOD3C] = {.step = SW_STEP_mod_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_MADD3C] = {.step = SW_STEP_madd_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_RSUB2C] = {.step = SW_STEP_sub_from_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_RDIV3C] = {.step = SW_STEP_div_from_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_RMOD3C] = {.step = SW_STEP_mod_from_k, .a = N2, .b = N1, .k = PC_N0},
    [SW_OP_ADD3] = {.step = SW_STEP_add, .a = N2, .b = N1, .k = N0},
    [SW_OP_AND3] = {.step = SW_STEP_and, .a = N2, .b = N1, .k = N0},
    [SW_OP_OR3] = {.step = SW_STEP_or, .a = N2, .b = N1, .k = N0},
    [SW_OP_MUL3] = {.step = SW_STEP_mul, .a = N2, .b = N1, .k = N0},
    [SW_OP_DIV3] = {.step = SW_STEP_div, .a = N2, .b = N1, .k = N0},
    [SW_OP_SUB3] = {.step = SW_STEP_sub, .a = N2, .b = N1, .k = N0},
    [SW_OP_MOD3] = {.step = SW_STEP_mod, .a = N2, .b = N1, .k = N0},
    [SW_OP_MADD3] = {.step = SW_STEP_madd, .a = N2, .b = N1, .k = N0},
    [SW_OP_LSHIFT3] = {.step = SW_STEP_shl, .a = N2, .b = N1, .k = N0},
    [SW_OP_RSHIFT3] = {.step = SW_STEP_shr, .a = N2, .b = N1, .k = N0},
    [SW_OP_FIXMUL] = {.step = SW_STEP_fmul_k, .a = N2, .b = N0, .k = PC_N1},
    [SW_OP_FIXMULR] = {.step = SW_STEP_fmul, .a = N2, .b = N0, .k = N1},
    [SW_OP_JEQF] = {.step = SW_STEP_beq_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JEQB] = {.step = SW_STEP_beq_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JNEF] = {.step = SW_STEP_bne_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JNEB] = {.step = SW_STEP_bne_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JLTF] = {.step = SW_STEP_blt_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JLTB] = {.step = SW_STEP_blt_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JGEF] = {.step = SW_STEP_bge_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JGEB] = {.step = SW_STEP_bge_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JLEF] = {.step = SW_STEP_ble_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JLEB] = {.step = SW_STEP_ble_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JGTF] = {.step = SW_STEP_bgt_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JGTB] = {.step = SW_STEP_bgt_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JMCF] = {.step = SW_STEP_bmc_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JMCB] = {.step = SW_STEP_bmc_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JMSF] = {.step = SW_STEP_bms_k, .a = N2, .k = PC_N1, .jump = N0},
    [SW_OP_JMSB] = {.step = SW_STEP_bms_k, .a = N2, .k = PC_N1, .jump = MINUS_N0},
    [SW_OP_JEQFR] = {.step = SW_STEP_beq, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JEQBR] = {.step = SW_STEP_beq, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JNEFR] = {.step = SW_STEP_bne, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JNEBR] = {.step = SW_STEP_bne, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JLTFR] = {.step = SW_STEP_blt, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JLTBR] = {.step = SW_STEP_blt, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JGEFR] = {.step = SW_STEP_bge, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JGEBR] = {.step = SW_STEP_bge, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JLEFR] = {.step = SW_STEP_ble, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JLEBR] = {.step = SW_STEP_ble, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JGTFR] = {.step = SW_STEP_bgt, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JGTBR] = {.step = SW_STEP_bgt, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JMCFR] = {.step = SW_STEP_bmc, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JMCBR] = {.step = SW_STEP_bmc, .a = N2, .b = N1, .jump = MINUS_N0},
    [SW_OP_JMSFR] = {.step = SW_STEP_bms, .a = N2, .b = N1, .jump = N0},
    [SW_OP_JMSBR] = {.step = SW_STEP_bms, .a = N2, .b = N1, .jump = MINUS_N0},
};

/* A range that runs backwards is empty (O6). */
static uint32_t range_length(uint32_t first, uint32_t last)
{
    return first <= last ? last - first + 1 : 0;
}

/* How many words after an instruction must exist, to hold the constants that it names. */
static uint32_t words_needed(const recipe *how, const uint32_t *fields)
{
    if (how->step == SW_STEP_set_range) {
        return fields[N2_TO_N1] > 0 ? fields[N0] + fields[N2_TO_N1] : 0;
    }
    if (how->step == SW_STEP_clamp) {
        return (fields[N0] > fields[N1] ? fields[N0] : fields[N1]) + 1;
    }
    return how->k == PC_N0 || how->k == PC_N1 ? fields[how->k] + 1 : 0;
}

/* Turns a range of one register, which is the usual case, into a step without a loop. */
static sw_step simplify(sw_step step, const sw_program_memory *program, uint32_t next, sw_op *op)
{
    if (op->k != 1) {
        return step;
    }
    switch (step) {
    case SW_STEP_set_range:
        *op = (sw_op){.a = op->a, .k = sw_program_word(program, next + op->b)};
        return SW_STEP_set;
    case SW_STEP_load_range:
        op->k = 0;
        return SW_STEP_load;
    case SW_STEP_store_range:
        op->k = 0;
        return SW_STEP_store;
    case SW_STEP_load_range_next:
        return SW_STEP_load_next;
    case SW_STEP_store_range_next:
        return SW_STEP_store_next;
    default:
        return step;
    }
}

sw_step sw_decode(const sw_machine *machine, const sw_program_memory *program, uint32_t pc,
                  sw_op *op)
{
    uint32_t word = sw_program_word(program, pc);
    uint32_t n0 = (uint8_t)word;
    uint32_t n1 = (uint8_t)(word >> 8);
    uint32_t n2 = (uint8_t)(word >> 16);
    uint32_t b0 = (uint16_t)word;
    const uint32_t fields[SOURCE_COUNT] = {
        [N0] = n0,
        [N1] = n1,
        [N2] = n2,
        [B0] = b0,
        [MINUS_N0] = 0U - n0,
        [MINUS_B0] = 0U - b0,
        [SIGNED_N1] = (uint32_t)(int8_t)n1,
        [N1_TO_N0] = range_length(n1, n0),
        [N2_TO_N1] = range_length(n2, n1),
        [PC_N0] = n0,
        [PC_N1] = n1,
    };
    const recipe *how = &recipes[machine->opcodes[word >> 24]];
    if ((uint64_t)pc + words_needed(how, fields) >= program->size) {
        *op = (sw_op){0};
        return SW_STEP_illegal;
    }
    bool folded = how->k == PC_N0 || how->k == PC_N1;
    *op = (sw_op){
        .k = folded ? sw_program_word(program, pc + 1 + fields[how->k]) : fields[how->k],
        .jump = (int16_t)fields[how->jump],
        .a = (uint8_t)fields[how->a],
        .b = (uint8_t)fields[how->b],
    };
    return simplify(how->step, program, pc + 1, op);
}

static bool names_zero_page(sw_step step)
{
    return step == SW_STEP_load_zero_page || step == SW_STEP_store_zero_page ||
           (step >= SW_STEP_add_z && step <= SW_STEP_div_z);
}

static uint16_t group_of(uint8_t word)
{
    return (uint16_t)(1U << word / SW_FOOTPRINT_GROUP);
}

static sw_footprint footprint_of(const sw_op *ops, const sw_step *steps)
{
    sw_footprint named = {0};
    for (uint32_t i = 0; i < SW_PAGE_WORDS; i++) {
        named.registers |= group_of(ops[i].a) | group_of(ops[i].b);
        if (names_zero_page(steps[i])) {
            named.zero_page |= group_of((uint8_t)ops[i].k);
        }
    }
    return named;
}

void sw_decode_page(const sw_machine *machine, const sw_program_memory *program, uint32_t first,
                    sw_op *ops)
{
    sw_step steps[SW_PAGE_WORDS];
    for (uint32_t i = 0; i < SW_PAGE_WORDS; i++) {
        steps[i] = sw_decode(machine, program, first + i, &ops[i]);
    }
    sw_fast_link(ops, steps);
    ops[SW_PAGE_WORDS].footprint = footprint_of(ops, steps);
}
