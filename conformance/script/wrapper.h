/* Code that makes R0 to R15 visible. Any event may overwrite them between packets, so it copies
 * them in from shadow registers, calls the vector's code, and copies them back. It uses neither
 * memory nor constants, which the code under test may have changed. */
#ifndef CONFORMANCE_SCRIPT_WRAPPER_H
#define CONFORMANCE_SCRIPT_WRAPPER_H

#include "conformance/script/builder.h"

void wrapper_fill_shadows(builder *self);

/* Writes a wrapper for the code at `address`, and returns its own address. */
uint32_t wrapper_write(builder *self, uint32_t address);

#endif
