#include "reports/table.h"

#include "support/alloc.h"

#include <stdlib.h>

void table_free(table *self)
{
    for (size_t i = 0; i < self->row_count; i++) {
        string_list_free(&self->rows[i].cells);
    }
    free(self->rows);
    *self = (table){0};
}

void table_add_row(table *self, text_style style, const char *first_cell)
{
    self->rows = alloc_grow(self->rows, self->row_count, sizeof *self->rows);
    self->rows[self->row_count++].style = style;
    table_add_cell(self, first_cell);
}

void table_add_cell(table *self, const char *text)
{
    string_list_add(&self->rows[self->row_count - 1].cells, text != NULL ? text : "");
}

void table_printf_cell(table *self, const char *format, ...)
{
    sw_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    sw_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    string_list_take(&self->rows[self->row_count - 1].cells, alloc_take(&text));
}

bool table_has_headings(const table *self)
{
    return self->columns[0].heading != NULL;
}
