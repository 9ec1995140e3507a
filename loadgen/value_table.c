#include "loadgen/value_table.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CELLS = 4000000 };

typedef struct {
    const char *path;
    const char *at;
    size_t line;
    char separator;
    sw_error *error;
} csv;

size_t names_find(const string_list *names, const char *name)
{
    size_t index = 0;
    while (index < names->count && strcmp(names->items[index], name) != 0) {
        index++;
    }
    return index;
}

void value_table_free(value_table *self)
{
    for (size_t i = 0; i < self->names.count; i++) {
        string_list_free(&self->columns[i].cells);
    }
    string_list_free(&self->names);
}

string_list *value_table_add_column(value_table *self, const char *name, sw_error *error)
{
    if (string_list_has(&self->names, name)) {
        sw_error_set(error, "there are two columns named \"%.100s\"", name);
        return NULL;
    }
    if (self->names.count == VALUE_TABLE_MAX_COLUMNS) {
        sw_error_set(error, "there are more than %d columns", VALUE_TABLE_MAX_COLUMNS);
        return NULL;
    }
    string_list_add(&self->names, name);
    return &self->columns[self->names.count - 1].cells;
}

const char *value_table_cell(const value_table *self, const char *column, uint64_t client)
{
    size_t index = names_find(&self->names, column);
    if (index == self->names.count) {
        return NULL;
    }
    const string_list *cells = &self->columns[index].cells;
    return cells->items[client % cells->count];
}

static bool is_padding(const csv *in, char c)
{
    return (c == ' ' || c == '\t') && c != in->separator;
}

static void skip_padding(csv *in)
{
    while (is_padding(in, *in->at)) {
        in->at++;
    }
}

/* Spreadsheets write an empty row as a line of separators. Returns whether any line is left. */
static bool skip_empty_lines(csv *in)
{
    const char blanks[] = {' ', '\t', in->separator, '\0'};
    for (;;) {
        const char *end = in->at + strspn(in->at, blanks);
        if (*end != '\n') {
            return *end != '\0';
        }
        in->at = end + 1;
        in->line++;
    }
}

/* The first comma or semicolon outside quotes in the heading, or else a tab if it has one. */
static char find_separator(const char *heading)
{
    char separator = ',';
    bool quoted = false;
    for (const char *at = heading; *at != '\0' && (quoted || *at != '\n'); at++) {
        quoted ^= *at == '"';
        if (!quoted && (*at == ',' || *at == ';')) {
            return *at;
        }
        if (!quoted && *at == '\t' && at > heading && at[strspn(at, " \t")] != '\n') {
            separator = '\t';
        }
    }
    return separator;
}

static bool read_quoted(csv *in, sw_buffer *cell)
{
    size_t first_line = in->line;
    for (in->at++; in->at[0] != '"' || in->at[1] == '"'; in->at++) {
        if (*in->at == '\0') {
            return sw_fail(in->error, "%s:%zu: a quote is never closed", in->path, first_line);
        }
        in->line += *in->at == '\n';
        in->at += *in->at == '"';
        sw_buffer_append(cell, in->at, 1);
    }
    in->at++;
    skip_padding(in);
    return *in->at == in->separator || *in->at == '\n' || *in->at == '\0' ||
           sw_fail(in->error, "%s:%zu: text follows a closing quote; write \"\" for a quote",
                   in->path, in->line);
}

static void read_bare(csv *in, sw_buffer *cell)
{
    const char ends[] = {in->separator, '\n', '\0'};
    size_t size = strcspn(in->at, ends);
    const char *start = in->at;
    in->at += size;
    while (size > 0 && is_padding(in, start[size - 1])) {
        size--;
    }
    sw_buffer_append(cell, start, size);
}

static bool read_cell(csv *in, sw_buffer *cell)
{
    sw_buffer_truncate(cell, 0);
    skip_padding(in);
    if (*in->at != '"') {
        read_bare(in, cell);
    } else if (!read_quoted(in, cell)) {
        return false;
    }
    return cell->size <= VALUE_TABLE_MAX_CELL_SIZE ||
           sw_fail(in->error, "%s:%zu: a value is longer than %d bytes", in->path, in->line,
                   VALUE_TABLE_MAX_CELL_SIZE);
}

/* Reads up to the end of the line. Empty cells beyond the first `wanted` are left out. */
static bool read_row(csv *in, size_t wanted, string_list *row)
{
    sw_buffer cell = {0};
    bool valid = true;
    for (bool more = true; valid && more; in->at += more) {
        valid =
            read_cell(in, &cell) && (row->count <= VALUE_TABLE_MAX_COLUMNS ||
                                     sw_fail(in->error, "%s:%zu: there are more than %d columns",
                                             in->path, in->line, VALUE_TABLE_MAX_COLUMNS));
        string_list_add(row, sw_buffer_text(&cell));
        more = *in->at == in->separator;
    }
    while (row->count > wanted && row->items[row->count - 1][0] == '\0') {
        free(row->items[--row->count]);
    }
    sw_buffer_free(&cell);
    return valid;
}

static bool read_heading(csv *in, value_table *self)
{
    string_list names = {0};
    bool valid = read_row(in, 1, &names);
    for (size_t i = 0; valid && i < names.count; i++) {
        sw_error cause;
        valid = value_table_add_column(self, names.items[i], &cause) != NULL ||
                sw_fail(in->error, "%s:%zu: %s", in->path, in->line, cause.message);
    }
    string_list_free(&names);
    return valid;
}

static bool read_values(csv *in, value_column *columns, size_t count)
{
    string_list row = {0};
    bool valid =
        read_row(in, count, &row) &&
        (row.count == count ||
         sw_fail(in->error, "%s:%zu: the first line names %zu columns, but this row has %zu",
                 in->path, in->line, count, row.count)) &&
        (columns[0].cells.count * count < MAX_CELLS ||
         sw_fail(in->error, "%s:%zu: there are more than %d values", in->path, in->line,
                 MAX_CELLS));
    for (size_t i = 0; valid && i < count; i++) {
        string_list_add(&columns[i].cells, row.items[i]);
    }
    string_list_free(&row);
    return valid;
}

/* Excel names the separator in a first line such as "sep=;". */
static void choose_separator(csv *in)
{
    const char *prefix = "sep=";
    size_t length = strlen(prefix);
    if (strncmp(in->at, prefix, length) == 0 && in->at[length] != '\0' &&
        strchr(",;\t|", in->at[length]) != NULL && in->at[length + 1] == '\n') {
        in->separator = in->at[length];
        in->at += length + 1;
    } else {
        in->separator = find_separator(in->at);
    }
}

bool value_table_read_csv(value_table *self, const char *path, const char *text, sw_error *error)
{
    csv in = {.path = path, .at = text, .line = 1, .error = error};
    size_t first = self->names.count;
    skip_empty_lines(&in);
    choose_separator(&in);
    if (!skip_empty_lines(&in)) {
        return sw_fail(error, "%s:1: the file is empty; its first line must name the columns",
                       path);
    }
    if (!read_heading(&in, self)) {
        return false;
    }
    while (skip_empty_lines(&in)) {
        if (!read_values(&in, &self->columns[first], self->names.count - first)) {
            return false;
        }
    }
    return self->columns[first].cells.count > 0 ||
           sw_fail(error, "%s:%zu: there are no rows below the heading", path, in.line);
}
