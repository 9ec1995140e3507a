/* A stream for people. On a terminal it has colour and a live view that is redrawn in place;
 * elsewhere it gets plain lines. NO_COLOR and TERM=dumb are honoured. */
#ifndef REPORTS_TERMINAL_CONSOLE_H
#define REPORTS_TERMINAL_CONSOLE_H

#include "reports/table.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    bool live; /* it can be redrawn */
    bool colour;
    size_t lines_drawn;  /* of the live view */
    uint64_t last_drawn; /* by clock_now */
} console;

/* Holds nothing to free. Clear `live` if other text, such as a trace, will run through the view. */
console console_open(FILE *stream);

/* Takes the live view off the screen. Call it before writing to the terminal by other means. */
void console_erase(console *out);

/* Prints within a line. Control characters and bad bytes are escaped, line ends too, so text from
 * a peer is safe here. */
void console_print(console *out, text_style style, const char *format, ...) SW_PRINTF(3, 4);

/* The same, and ends the line. */
void console_line(console *out, text_style style, const char *format, ...) SW_PRINTF(3, 4);
void console_end_line(console *out);

/* Prints text of several lines, each after `prefix`. */
void console_quote(console *out, text_style style, const char *prefix, const char *text);

/* Prints aligned columns, after an empty line. A table with no rows prints nothing. */
void console_table(console *out, const table *rows);

/* Whether `interval` microseconds have passed since this last said so. The first call says yes. */
bool console_due(console *out, uint64_t interval);

typedef struct {
    text_style style;
    char text[256];
} view_line;

void view_line_set(view_line *line, text_style style, const char *format, ...) SW_PRINTF(3, 4);

/* Replaces the live view of a live console. Lines are escaped, and cut to the terminal's width. */
void console_draw(console *out, const view_line *lines, size_t count);

/* Such as "[####------]". */
enum { CONSOLE_BAR_SIZE = 23 };
void console_bar(double share, char text[CONSOLE_BAR_SIZE]);

#endif
