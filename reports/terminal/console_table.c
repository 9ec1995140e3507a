#include "reports/terminal/console.h"

#include "core/text.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

/* One long cell sticks out, and does not push every row aside. */
enum { MAX_COLUMN_WIDTH = 44 };

static int printed_width(const char *text)
{
    sw_buffer safe = {0};
    sw_text_escape(text, strlen(text), &safe);
    int width = 0;
    for (size_t i = 0; i < safe.size && width < MAX_COLUMN_WIDTH; i++) {
        width += (safe.data[i] & 0xC0) != 0x80;
    }
    sw_buffer_free(&safe);
    return width;
}

/* Row `row_count` is the headings. */
static const char *cell_at(const table *rows, size_t row, size_t column)
{
    return row < rows->row_count ? rows->rows[row].cells.items[column]
                                 : rows->columns[column].heading;
}

static void print_row(console *out, const table *rows, size_t row, const int *widths)
{
    sw_buffer line = {0};
    int owed = 0; /* padding, which is left off the end of a line */
    for (size_t column = 0; column < rows->column_count; column++) {
        const char *text = cell_at(rows, row, column);
        int padding = widths[column] - printed_width(text);
        bool right = rows->columns[column].numeric;
        owed += 2 + (right ? padding : 0);
        if (text[0] != '\0') {
            sw_buffer_printf(&line, "%*s%s", owed, "", text);
            owed = 0;
        }
        owed += right ? 0 : padding;
    }
    text_style style = row < rows->row_count ? rows->rows[row].style : STYLE_DIM;
    console_line(out, style, "%s", sw_buffer_text(&line));
    sw_buffer_free(&line);
}

void console_table(console *out, const table *rows)
{
    if (rows->row_count == 0) {
        return;
    }
    bool headed = table_has_headings(rows);
    int *widths = alloc_array(rows->column_count, sizeof *widths);
    for (size_t row = 0; row < rows->row_count + headed; row++) {
        for (size_t column = 0; column < rows->column_count; column++) {
            int width = printed_width(cell_at(rows, row, column));
            widths[column] = width > widths[column] ? width : widths[column];
        }
    }
    console_end_line(out);
    if (headed) {
        print_row(out, rows, rows->row_count, widths);
    }
    for (size_t row = 0; row < rows->row_count; row++) {
        print_row(out, rows, row, widths);
    }
    free(widths);
}
