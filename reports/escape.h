/* Any bytes as text that stays text. */
#ifndef REPORTS_ESCAPE_H
#define REPORTS_ESCAPE_H

#include "core/buffer.h"

/* As sw_text_escape, but line ends are kept, as LF, and a tab becomes spaces. */
void lines_escape(const char *text, sw_buffer *out);

/* As lines_escape, for the content or a quoted attribute of an XML or HTML element. */
void markup_escape(const char *text, sw_buffer *out);

/* As sw_buffer_printf, for XML and HTML: the format is markup, and every %s goes through
 * markup_escape, with NULL as empty. The other conversions are %d, %zu, %.Nf and %%. */
void markup_printf(sw_buffer *out, const char *format, ...) SW_PRINTF(2, 3);

#endif
