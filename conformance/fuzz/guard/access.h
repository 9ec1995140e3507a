/* How the guard vets one instruction or call: it declares what that reads, writes and relies on,
 * has the client carry it out if guard_allows, and ends with guard_settle. */
#ifndef CONFORMANCE_FUZZ_GUARD_ACCESS_H
#define CONFORMANCE_FUZZ_GUARD_ACCESS_H

#include "conformance/fuzz/guard/guard.h"

/* Objects unless the condition holds, and returns it. */
bool guard_require(guard *self, bool condition);
void guard_rely(guard *self, reliance point);

uint32_t guard_read_register(guard *self, uint32_t number);
void guard_write_register(guard *self, uint32_t number);

/* A register or data address that faithful clients may now hold differently. */
void guard_doubt(guard *self, place at);

/* A run of elements must lie wholly in its bank, or in the bank that is never mapped, which raises.
 * Each returns whether the elements exist. */
bool guard_read_memory(guard *self, uint32_t address, uint32_t count);
bool guard_write_memory(guard *self, uint32_t address, uint32_t count);

/* Reads an element into a register, where only the bits of `used` count. */
uint32_t guard_load(guard *self, uint32_t address, uint32_t used);

/* Requires that every way of rounding gives the same quotient and remainder. */
void guard_divide(guard *self, uint32_t dividend, uint32_t divisor);

/* Notes a CALL_MAP_MEM with these three arguments. */
void guard_map(guard *self, const uint32_t arguments[3]);

bool guard_allows(const guard *self);

/* Returns whether it took place. */
bool guard_settle(guard *self);

/* Each follows to the end: code from `pc`, or a native function with the registers as they are. */
void guard_run(guard *self, uint32_t pc);
void guard_call(guard *self, sw_name native);

#endif
