/* A plain execution unit, written from the specification's pseudo code and the rulings, that runs
 * one opcode at a time and shares nothing with the client's. */
#ifndef TESTS_KIT_REFERENCE_H
#define TESTS_KIT_REFERENCE_H

#include "core/constants.h"
#include "core/wire.h"

enum { REFERENCE_MAX_STACK = 64 };

typedef struct {
    uint32_t *elements;
    uint32_t size;
    uint32_t mask; /* the bits that a store keeps */
} reference_bank;

/* The caller points these at its arrays. A bank may alias any of them. */
typedef struct {
    const sw_constants *constants;
    uint32_t *r;
    uint32_t *vectors;
    uint32_t *io; /* by the offsets of the constants */
    uint32_t *program;
    uint32_t program_size;
    uint32_t stack_size;
    reference_bank banks[SW_BANK_COUNT];
} reference;

typedef struct {
    sw_name exception; /* or SW_NO_NAME */
    uint32_t pc;
    uint32_t address;
    uint32_t cycles;
    /* False if it wrote IO_NETSTATE or called a native function other than CALL_NOOP, whose effects
     * are not modelled. */
    bool known;
} reference_result;

/* Runs until the code returns or raises. It does not record the exception or run its handler. */
reference_result reference_run(const reference *model, uint32_t pc);

#endif
