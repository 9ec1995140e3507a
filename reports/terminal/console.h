/* A stream for people. On a terminal it has colour and a live view that is redrawn in place;
 * elsewhere it gets plain lines. NO_COLOR and TERM=dumb are honoured. */
#ifndef REPORTS_TERMINAL_CONSOLE_H
#define REPORTS_TERMINAL_CONSOLE_H

#include "core/buffer.h"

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

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_WARNING
} text_style;

/* Prints within a line. Control characters and bad bytes are escaped, line ends too, so text from
 * a peer is safe here. */
void console_print(console *out, text_style style, const char *format, ...) SW_PRINTF(3, 4);

/* The same, and ends the line. */
void console_line(console *out, text_style style, const char *format, ...) SW_PRINTF(3, 4);
void console_end_line(console *out);

#endif
