/* Rows of text that the terminal and the HTML page both lay out, so that they say the same. */
#ifndef REPORTS_TABLE_H
#define REPORTS_TABLE_H

#include "core/buffer.h"
#include "support/string_list.h"

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_WARNING
} text_style;

typedef struct {
    const char *heading;
    bool numeric; /* set to the right */
} table_column;

typedef struct {
    text_style style;
    string_list cells; /* one for each column */
} table_row;

typedef struct {
    const table_column *columns; /* not owned */
    size_t column_count;
    table_row *rows;
    size_t row_count;
} table;

/* An empty table, for a static array of columns. */
#define TABLE_OF(array)                                                                            \
    ((table){.columns = (array), .column_count = sizeof(array) / sizeof *(array)})

void table_free(table *self);

/* Starts a row with its first cell. */
void table_add_row(table *self, text_style style, const char *first_cell);

/* Adds a cell to the last row. */
void table_add_cell(table *self, const char *text);
void table_printf_cell(table *self, const char *format, ...) SW_PRINTF(2, 3);

/* False for a list of labels and values, whose headings are NULL. */
bool table_has_headings(const table *self);

#endif
