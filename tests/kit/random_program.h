/* Seeded programs that use every opcode, and yet tend to run for a while before they fault. */
#ifndef TESTS_KIT_RANDOM_PROGRAM_H
#define TESTS_KIT_RANDOM_PROGRAM_H

#include "core/constants.h"

/* Not a whole number of the client's pages, so that it ends inside one. */
enum { RANDOM_PROGRAM_SIZE = 640 };

/* The banks that a program expects, and the least size of each. */
enum {
    RANDOM_BANK_8BIT = 1,
    RANDOM_BANK_16BIT = 2,
    RANDOM_BANK_REGISTERS = 3,
    RANDOM_BANK_VECTORS = 4,
    RANDOM_BANK_PROGRAM = 255,
    RANDOM_BANK_SIZE = 256
};

void random_program(uint64_t *seed, const sw_constants *constants, uint32_t *words);

/* The address of one of its instructions. */
uint32_t random_entry(uint64_t *seed);

/* All 256 registers, with addresses where a program looks for them. */
void random_registers(uint64_t *seed, const sw_constants *constants, uint32_t *registers);

#endif
