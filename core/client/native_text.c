/* The native functions that take text: line mode and the debug console. */
#include "core/client/native.h"
#include "core/client/span.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MAX_LINE = 512, MAX_FIELD_WIDTH = 64, LAST_PRINT_ARGUMENT = 5, PRINT_WORK = 256 };

static bool is_input_type(const sw_client *client, uint32_t type)
{
    for (sw_name name = SW_INP_TEXT; name <= SW_INP_EMAIL; name++) {
        if (sw_constant(client, name) == type) {
            return true;
        }
    }
    return false;
}

/* The text to be edited ends at its zero, or at the end of the room that it is given. */
static bool check_initial_text(sw_client *client, uint32_t address, uint32_t capacity)
{
    sw_span span = sw_span_at(client, address);
    size_t length = sw_span_text(client, &span, NULL, 0);
    return sw_budget_work(client, length) &&
           sw_span_check(client, &span, length < capacity ? length + 1 : capacity, SW_READ);
}

void sw_native_enter_linemode(sw_client *client)
{
    const uint32_t *r = client->registers;
    size_t heading_length;
    if (!is_input_type(client, r[3])) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    } else if (check_initial_text(client, r[0], r[1]) &&
               (r[2] == 0 || sw_memory_read_text(client, r[2], NULL, 0, &heading_length))) {
        client->line_mode = (sw_line_mode){.address = r[0], .capacity = r[1], .open = true};
    }
}

/* Reads as much as there is. Printing is only for a person to look at, so it raises nothing. */
static void read_printable(const sw_client *client, uint32_t address, char text[MAX_LINE])
{
    sw_span span = sw_span_at(client, address);
    span.room = span.room < MAX_LINE ? span.room : MAX_LINE;
    sw_span_text(client, &span, text, MAX_LINE);
}

/* False for a conversion that is not supported. */
static bool convert(const sw_client *client, char conversion, uint32_t value, char field[MAX_LINE])
{
    switch (conversion) {
    case 'd':
    case 'i':
        return snprintf(field, MAX_LINE, "%" PRId32, (int32_t)value) > 0;
    case 'u':
        return snprintf(field, MAX_LINE, "%" PRIu32, value) > 0;
    case 'x':
        return snprintf(field, MAX_LINE, "%" PRIx32, value) > 0;
    case 'X':
        return snprintf(field, MAX_LINE, "%" PRIX32, value) > 0;
    case 'c':
        return snprintf(field, MAX_LINE, "%c", (char)value) > 0;
    case 's':
        read_printable(client, value, field);
        return true;
    default:
        return false;
    }
}

static void append_padded(sw_buffer *line, const char *field, size_t width, bool zeros)
{
    size_t length = strlen(field);
    if (zeros && field[0] == '-') {
        sw_buffer_append(line, field++, 1);
    }
    for (; length < width; length++) {
        sw_buffer_puts(line, zeros ? "0" : " ");
    }
    sw_buffer_puts(line, field);
}

/* Appends `value` as the specifier after a '%' says. Returns its length, or 0 if there is none. */
static size_t append_field(const sw_client *client, sw_buffer *line, const char *specifier,
                           uint32_t value)
{
    size_t digits = 0;
    size_t width = 0;
    for (; specifier[digits] >= '0' && specifier[digits] <= '9'; digits++) {
        width = width * 10 + (size_t)(specifier[digits] - '0');
        width = width < MAX_FIELD_WIDTH ? width : MAX_FIELD_WIDTH;
    }
    char field[MAX_LINE];
    if (!convert(client, specifier[digits], value, field)) {
        return 0;
    }
    append_padded(line, field, width, specifier[0] == '0');
    return digits + 1;
}

static void format_line(const sw_client *client, const char *format, sw_buffer *line)
{
    size_t argument = 1;
    for (const char *at = format; *at != '\0'; at++) {
        size_t length = 0;
        if (at[0] == '%' && at[1] == '%') {
            at++;
        } else if (at[0] == '%' && argument <= LAST_PRINT_ARGUMENT) {
            length = append_field(client, line, at + 1, client->registers[argument]);
        }
        if (length > 0) {
            at += length;
            argument++;
        } else {
            sw_buffer_append(line, at, 1);
        }
    }
}

void sw_native_debug_print(sw_client *client)
{
    const sw_hooks *hooks = &client->profile->hooks;
    if (hooks->debug_print == NULL || sw_feature(client, SW_FV_HAS_DEBUG_OUTPUT) == 0) {
        return;
    }
    char format[MAX_LINE];
    read_printable(client, client->registers[0], format);
    sw_buffer line = {0};
    format_line(client, format, &line);
    if (sw_budget_work(client, PRINT_WORK * (1 + line.size))) {
        hooks->debug_print(client->user, sw_buffer_text(&line));
    }
    sw_buffer_free(&line);
}
