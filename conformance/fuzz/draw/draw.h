/* Draws random cases. It aims to stay clear of the open points, and leaves it to the guard to make
 * sure. */
#ifndef CONFORMANCE_FUZZ_DRAW_DRAW_H
#define CONFORMANCE_FUZZ_DRAW_DRAW_H

#include "conformance/fuzz/allowance.h"
#include "conformance/fuzz/sample.h"

/* Cases come in rounds of so many. Those that need a whole set-up of their own end the round, so
 * that the others can share one. */
enum { ROUND_SIZE = 64 };

/* It depends on nothing but its arguments. */
sample draw_sample(const allowance *allowed, uint64_t seed, uint64_t index);

#endif
