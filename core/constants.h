/* The table that gives each name its number. */
#ifndef SW_CONSTANTS_H
#define SW_CONSTANTS_H

#include "core/buffer.h"
#include "core/names.h"

typedef struct {
    uint32_t value[SW_NAME_COUNT];
} sw_constants;

/* Fills in the project's own numbers, those of core/swimmer.const. */
void sw_constants_init(sw_constants *constants);

/* The name that has this number within a group, or SW_NO_NAME. */
sw_name sw_constants_find(const sw_constants *constants, sw_group group, uint32_t value);

/* The event or native function that has this index in the vector table, or SW_NO_NAME. */
sw_name sw_constants_find_vector(const sw_constants *constants, uint32_t index);

/* How many words an IO register takes. */
uint32_t sw_io_words(sw_name name);

/* Appends the table as `NAME = 0x...` lines, which read back to the same table. */
void sw_constants_write(const sw_constants *constants, sw_buffer *out);

#endif
