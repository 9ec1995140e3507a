/* The constants that wait for a place. An instruction reaches only words that follow it, and only
 * 256 of them. */
#ifndef SW_ASSEMBLER_POOL_H
#define SW_ASSEMBLER_POOL_H

#include "core/assembler/assembly.h"

typedef struct {
    sw_assembly *assembly;
    sw_buffer words; /* for each word, the asm_operand * that asked for it first */
    sw_buffer users; /* for each operand that waits, an asm_operand * whose slot holds an index */
    uint32_t first_statement; /* since the last pool */
    uint64_t deadline;        /* the last address at which the pool may start */
} asm_pool;

void sw_pool_init(asm_pool *pool, sw_assembly *assembly);
void sw_pool_free(asm_pool *pool);

/* Whether the pool could still start at `address`, were the statement's constants in it too. */
bool sw_pool_can_wait(const asm_pool *pool, const asm_statement *statement, uint64_t address);

/* Takes on what a statement that has its address needs: constants, and its landing. */
bool sw_pool_add(asm_pool *pool, const asm_statement *statement);

/* Puts what waits at `*address`, behind a bra if `reachable`, and moves `*address` past it.
 * `next_statement` is the first one that has not been added. */
bool sw_pool_flush(asm_pool *pool, uint32_t next_statement, bool reachable, uint64_t *address);

#endif
