/* Per-client values: rows of text under named columns. A zeroed one is empty. */
#ifndef LOADGEN_TABLE_H
#define LOADGEN_TABLE_H

#include "core/error.h"
#include "support/string_list.h"

#include <stdint.h>

enum { TABLE_MAX_FILE_SIZE = 64 << 20, TABLE_MAX_COLUMNS = 64, TABLE_MAX_CELL_SIZE = 4096 };

typedef struct {
    string_list cells;
} table_column;

typedef struct {
    string_list names;
    table_column columns[TABLE_MAX_COLUMNS];
} table;

/* The place of a name in a list, or the list's length if it is not there. */
size_t names_find(const string_list *names, const char *name);

void table_free(table *self);

/* Adds an empty column, or returns NULL if the name is taken or there are too many. */
string_list *table_add_column(table *self, const char *name, sw_error *error);

/* Adds the columns of UTF-8 text in CSV form, whose first line names them and shows the separator:
 * comma, semicolon or tab. `path` is for messages. */
bool table_read_csv(table *self, const char *path, const char *text, sw_error *error);

/* Client n gets row n, and the rows start over when they run out. NULL for an unknown column. */
const char *table_cell(const table *self, const char *column, uint64_t client);

#endif
