/* Runs decoded pages. */
#ifndef SW_CLIENT_EU_FAST_H
#define SW_CLIENT_EU_FAST_H

#include "core/client/eu/machine.h"

/* The most opcodes in one run. In a build without tail calls each takes a frame of the C stack. */
#ifdef NDEBUG
enum { SW_FAST_MAX_CYCLES = 4096 };
#else
enum { SW_FAST_MAX_CYCLES = 768 };
#endif

/* Gives each op of a page its handler, and adds the op that ends the page. */
void sw_fast_link(sw_op *ops, sw_step steps[SW_PAGE_WORDS]);

/* Runs the attached client from `pc`, for at most `cycles` opcodes. It stops before any op that
 * needs care, and leaves the machine's `pc`, `cycles_left` and `outcome` as they then stand. */
void sw_fast_run(sw_machine *machine, uint32_t pc, uint32_t cycles);

#endif
