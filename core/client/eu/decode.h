/* Program words to ops. */
#ifndef SW_CLIENT_EU_DECODE_H
#define SW_CLIENT_EU_DECODE_H

#include "core/client/eu/machine.h"

/* Fills in all but the handler. An unknown opcode, or an address or a constant outside program
 * memory, gives SW_STEP_illegal (O8). */
sw_step sw_decode(const sw_machine *machine, const sw_program_memory *program, uint32_t pc,
                  sw_op *op);

/* Fills in the SW_PAGE_OPS ops of the page that starts at `first`. They depend on that page and on
 * constants in the next, but not on where the page lies. */
void sw_decode_page(const sw_machine *machine, const sw_program_memory *program, uint32_t first,
                    sw_op *ops);

#endif
