/* What an instruction reads and writes, other than the stack. */
#ifndef CONFORMANCE_FUZZ_GUARD_OPERANDS_H
#define CONFORMANCE_FUZZ_GUARD_OPERANDS_H

#include "conformance/fuzz/guard/guard.h"

/* Declares it for the instruction at the guard's `now`, and returns the value of its first operand
 * where that is a register, a pointer or a word of the zero page. */
uint32_t guard_operands(guard *self, sw_name opcode, uint32_t word);

#endif
