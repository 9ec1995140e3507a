/* A decoded instruction. Opcodes that differ only in how they encode their operands decode to the
 * same step, with constants folded in and branches made signed. */
#ifndef SW_CLIENT_EU_OP_H
#define SW_CLIENT_EU_OP_H

#include "core/client/program.h"

/* X(name) for each step_name function in the steps_ headers. */
/* clang-format off */
#define SW_STEPS(X)                                                                                \
    X(illegal) X(set) X(set_range) X(swap) X(min) X(max) X(clamp)                                  \
    X(add) X(add_k) X(sub) X(sub_from_k) X(mul) X(mul_k) X(madd) X(madd_k) X(fmul) X(fmul_k)       \
    X(div) X(div_k) X(div_from_k) X(mod) X(mod_k) X(mod_from_k)                                    \
    X(and) X(and_k) X(or) X(or_k) X(xor_k) X(shl) X(shr)                                           \
    X(load) X(load_indexed) X(load_zero_page) X(load_next) X(load_range) X(load_range_next)        \
    X(store) X(store_indexed) X(store_zero_page) X(store_next) X(store_range) X(store_range_next)  \
    X(load_2b) X(load_4b) X(load_2w) X(load_2b_next) X(load_4b_next) X(load_2w_next)               \
    X(add_z) X(and_z) X(or_z) X(xor_z) X(mul_z) X(div_z) X(push) X(pop)                            \
    X(beq) X(bne) X(blt) X(bge) X(ble) X(bgt) X(bmc) X(bms)                                        \
    X(beq_k) X(bne_k) X(blt_k) X(bge_k) X(ble_k) X(bgt_k) X(bmc_k) X(bms_k)                        \
    X(dbgt) X(bled) X(bra) X(bra_long) X(bra_register) X(bra_zero_page)                            \
    X(bsr) X(bsr_register) X(call) X(ret)
/* clang-format on */

#define SW_STEP_ENUMERATOR(name) SW_STEP_##name,
typedef enum { SW_STEPS(SW_STEP_ENUMERATOR) SW_STEP_COUNT } sw_step;
#undef SW_STEP_ENUMERATOR

/* What a step comes to. */
typedef enum {
    SW_NEXT,
    SW_BRANCH, /* by op->jump */
    SW_JUMP,   /* to machine->pc */
    /* The rest have changed nothing, and leave the op to the caller. */
    SW_NATIVE, /* call vector op->k */
    SW_RETURN, /* the code is done */
    SW_STOP    /* if careful, it has raised an exception or ended the client */
} sw_outcome;

typedef struct sw_machine sw_machine;

/* Runs an op and those after it. fast.c explains the arguments. */
typedef void sw_handler(const sw_op *op, sw_machine *machine, ptrdiff_t slack, uint32_t *r);

struct sw_op {
    sw_handler *handler;
    union {
        uint32_t k;             /* a constant, an offset, or a third register */
        sw_footprint footprint; /* of the page, in the op that ends it */
    };
    int16_t jump; /* a short branch's distance from the next op */
    uint8_t a;    /* the register that is written, stored or tested */
    uint8_t b;
};

/* A decoded page ends with one more op, which goes on to the next page. */
enum { SW_PAGE_OPS = SW_PAGE_WORDS + 1, SW_PAGE_OPS_SIZE = SW_PAGE_OPS * sizeof(sw_op) };

#endif
