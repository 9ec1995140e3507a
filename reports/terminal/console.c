#include "reports/terminal/console.h"

#include "core/text.h"
#include "reports/escape.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 80 };

console console_open(FILE *stream)
{
    const char *terminal = getenv("TERM");
    const char *no_colour = getenv("NO_COLOR");
    bool live = isatty(fileno(stream)) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
    return (console){
        .stream = stream,
        .live = live,
        .colour = live && (no_colour == NULL || no_colour[0] == '\0'),
    };
}

static void append_erasure(console *out, sw_buffer *bytes)
{
    if (out->lines_drawn > 0) {
        sw_buffer_printf(bytes, "\r\033[%zuA\033[J", out->lines_drawn);
        out->lines_drawn = 0;
    }
}

static void append_styled(const console *out, sw_buffer *bytes, text_style style, const char *text)
{
    static const char *const codes[] = {
        [STYLE_BOLD] = "1",   [STYLE_DIM] = "2",      [STYLE_GOOD] = "1;32",
        [STYLE_BAD] = "1;31", [STYLE_WARNING] = "33",
    };
    if (out->colour && style != STYLE_PLAIN) {
        sw_buffer_printf(bytes, "\033[%sm%s\033[0m", codes[style], text);
    } else {
        sw_buffer_puts(bytes, text);
    }
}

/* Frees the bytes. */
static void emit(console *out, sw_buffer *bytes)
{
    fputs(sw_buffer_text(bytes), out->stream);
    sw_buffer_free(bytes);
}

void console_erase(console *out)
{
    sw_buffer bytes = {0};
    append_erasure(out, &bytes);
    emit(out, &bytes);
    fflush(out->stream);
}

SW_PRINTF(3, 0)
static void print_escaped(console *out, text_style style, const char *format, va_list arguments)
{
    sw_buffer raw = {0};
    sw_buffer safe = {0};
    sw_buffer bytes = {0};
    sw_buffer_vprintf(&raw, format, arguments);
    sw_text_escape(sw_buffer_text(&raw), raw.size, &safe);
    append_erasure(out, &bytes);
    append_styled(out, &bytes, style, sw_buffer_text(&safe));
    emit(out, &bytes);
    sw_buffer_free(&raw);
    sw_buffer_free(&safe);
}

void console_print(console *out, text_style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_escaped(out, style, format, arguments);
    va_end(arguments);
}

void console_line(console *out, text_style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_escaped(out, style, format, arguments);
    va_end(arguments);
    console_end_line(out);
}

void console_end_line(console *out)
{
    sw_buffer bytes = {0};
    append_erasure(out, &bytes);
    sw_buffer_puts(&bytes, "\n");
    emit(out, &bytes);
    fflush(out->stream);
}

void console_quote(console *out, text_style style, const char *prefix, const char *text)
{
    sw_buffer lines = {0};
    lines_escape(text, &lines);
    for (const char *at = sw_buffer_text(&lines); *at != '\0';) {
        size_t size = strcspn(at, "\n");
        console_line(out, style, "%s%.*s", prefix, (int)size, at);
        at += size + (at[size] == '\n');
    }
    sw_buffer_free(&lines);
}

bool console_due(console *out, uint64_t interval)
{
    uint64_t now = clock_now();
    if (out->last_drawn != 0 && now - out->last_drawn < interval) {
        return false;
    }
    out->last_drawn = now;
    return true;
}

void view_line_set(view_line *line, text_style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    line->style = style;
    vsnprintf(line->text, sizeof line->text, format, arguments);
    va_end(arguments);
}

static size_t terminal_width(const console *out)
{
    struct winsize size = {0};
    bool known = ioctl(fileno(out->stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : DEFAULT_WIDTH;
}

/* No character takes more columns than bytes, so a line cut by its bytes cannot wrap. */
static void cut_to_width(sw_buffer *line, size_t width)
{
    if (line->size <= width) {
        return;
    }
    /* Half a number would mislead, so a list loses whole items. */
    for (size_t end = width; end > 0; end--) {
        if (line->data[end] == ',' && line->data[end + 1] == ' ') {
            sw_buffer_truncate(line, end);
            return;
        }
    }
    while (width > 0 && (line->data[width] & 0xC0) == 0x80) {
        width--;
    }
    sw_buffer_truncate(line, width);
}

void console_draw(console *out, const view_line *lines, size_t count)
{
    /* Some terminals wrap as soon as the last column is written. */
    size_t width = terminal_width(out) - 1;
    sw_buffer bytes = {0};
    append_erasure(out, &bytes);
    for (size_t i = 0; i < count; i++) {
        sw_buffer line = {0};
        sw_text_escape(lines[i].text, strlen(lines[i].text), &line);
        cut_to_width(&line, width);
        append_styled(out, &bytes, lines[i].style, sw_buffer_text(&line));
        sw_buffer_puts(&bytes, "\n");
        sw_buffer_free(&line);
    }
    out->lines_drawn = count;
    emit(out, &bytes);
    fflush(out->stream);
}

void console_bar(double share, char text[CONSOLE_BAR_SIZE])
{
    enum { CELLS = CONSOLE_BAR_SIZE - sizeof "[]" };
    text[0] = '[';
    for (int cell = 1; cell <= CELLS; cell++) {
        text[cell] = share * CELLS >= cell ? '#' : '-';
    }
    memcpy(text + 1 + CELLS, "]", sizeof "]");
}
