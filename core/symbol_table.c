#include "core/symbol_table.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_BUCKETS = 32 };

void sw_symbol_table_free(sw_symbol_table *table)
{
    sw_buffer_free(&table->names);
    sw_buffer_free(&table->starts);
    free(table->buckets);
    *table = (sw_symbol_table){0};
}

const char *sw_symbol_table_name(const sw_symbol_table *table, size_t number)
{
    return sw_buffer_text(&table->names) + ((const size_t *)table->starts.data)[number];
}

/* The bucket that holds the name, or the empty one where it belongs. The hash is FNV-1a. */
static uint32_t *bucket_of(const sw_symbol_table *table, const char *name)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (const char *at = name; *at != '\0'; at++) {
        hash = (hash ^ (uint8_t)*at) * UINT64_C(0x100000001B3);
    }
    for (hash ^= hash >> 32;; hash++) {
        uint32_t *bucket = &table->buckets[hash & (table->bucket_count - 1)];
        if (*bucket == 0 || strcmp(sw_symbol_table_name(table, *bucket - 1), name) == 0) {
            return bucket;
        }
    }
}

size_t sw_symbol_table_find(const sw_symbol_table *table, const char *name)
{
    uint32_t found = table->count > 0 ? *bucket_of(table, name) : 0;
    return found > 0 ? found - 1 : SW_NO_SYMBOL;
}

static bool grow(sw_symbol_table *table)
{
    size_t bucket_count = table->bucket_count > 0 ? 2 * table->bucket_count : FIRST_BUCKETS;
    uint32_t *buckets = calloc(bucket_count, sizeof *buckets);
    if (buckets == NULL) {
        return false;
    }
    free(table->buckets);
    table->buckets = buckets;
    table->bucket_count = bucket_count;
    for (uint32_t number = 0; number < table->count; number++) {
        *bucket_of(table, sw_symbol_table_name(table, number)) = number + 1;
    }
    return true;
}

bool sw_symbol_table_add(sw_symbol_table *table, const char *name)
{
    sw_buffer_append(&table->starts, &table->names.size, sizeof table->names.size);
    sw_buffer_append(&table->names, name, strlen(name) + 1);
    if (table->starts.failed || table->names.failed ||
        (2 * table->count >= table->bucket_count && !grow(table))) {
        return false;
    }
    uint32_t *bucket = bucket_of(table, name);
    *bucket = (uint32_t)++table->count;
    return true;
}
