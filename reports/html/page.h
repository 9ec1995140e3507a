/* The parts that both kinds of page are made of. All arguments are text, never markup. */
#ifndef REPORTS_HTML_PAGE_H
#define REPORTS_HTML_PAGE_H

#include "reports/table.h"

/* Starts the page and its banner, which page_end_banner closes. */
void page_begin(sw_buffer *out, const char *kind, const char *verdict_word, text_style style,
                const char *headline);
void page_end_banner(sw_buffer *out);

/* `version` may be NULL, and `started`, in microseconds since 1970, may be 0. */
void page_end(sw_buffer *out, const char *version, uint64_t started);

/* `note` may be NULL. */
void page_begin_section(sw_buffer *out, const char *id, const char *title, const char *note);
void page_end_section(sw_buffer *out);

/* One headline figure, within <div class="tiles">. */
void page_tile(sw_buffer *out, text_style style, const char *value, const char *label);

/* These write nothing if there are no items or rows. */
void page_sentences(sw_buffer *out, text_style style, const string_list *sentences);
void page_table(sw_buffer *out, const table *rows);

/* The style sheet's class. */
const char *page_class(text_style style);

#endif
