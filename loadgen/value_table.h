/* Per-client values: rows of text under named columns. A zeroed one is empty. */
#ifndef LOADGEN_VALUE_TABLE_H
#define LOADGEN_VALUE_TABLE_H

#include "core/error.h"
#include "support/string_list.h"

#include <stdint.h>

enum {
    VALUE_TABLE_MAX_FILE_SIZE = 64 << 20,
    VALUE_TABLE_MAX_COLUMNS = 64,
    VALUE_TABLE_MAX_CELL_SIZE = 4096
};

typedef struct {
    string_list cells;
} value_column;

typedef struct {
    string_list names;
    value_column columns[VALUE_TABLE_MAX_COLUMNS];
} value_table;

/* The place of a name in a list, or the list's length if it is not there. */
size_t names_find(const string_list *names, const char *name);

void value_table_free(value_table *self);

/* Adds an empty column, or returns NULL if the name is taken or there are too many. */
string_list *value_table_add_column(value_table *self, const char *name, sw_error *error);

/* Adds the columns of UTF-8 text in CSV form, whose first line names them and shows the separator:
 * comma, semicolon or tab. `path` is for messages. */
bool value_table_read_csv(value_table *self, const char *path, const char *text, sw_error *error);

/* Client n gets row n, and the rows start over when they run out. NULL for an unknown column. */
const char *value_table_cell(const value_table *self, const char *column, uint64_t client);

#endif
