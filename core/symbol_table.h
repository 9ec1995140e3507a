/* Numbers distinct names from 0, in the order they are added. A zeroed one is empty. */
#ifndef SW_SYMBOL_TABLE_H
#define SW_SYMBOL_TABLE_H

#include "core/buffer.h"

#define SW_NO_SYMBOL SIZE_MAX

typedef struct {
    sw_buffer names;   /* each with its zero */
    sw_buffer starts;  /* a size_t for each name */
    uint32_t *buckets; /* a name's number plus 1, or 0 */
    size_t bucket_count;
    size_t count;
} sw_symbol_table;

void sw_symbol_table_free(sw_symbol_table *table);

/* The name's number, or SW_NO_SYMBOL. */
size_t sw_symbol_table_find(const sw_symbol_table *table, const char *name);

/* Adds a name that is not there yet. False if memory runs out. */
bool sw_symbol_table_add(sw_symbol_table *table, const char *name);

/* Valid until the next name is added. */
const char *sw_symbol_table_name(const sw_symbol_table *table, size_t number);

#endif
