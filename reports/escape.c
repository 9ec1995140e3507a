#include "reports/escape.h"

#include "core/text.h"

#include <assert.h>
#include <string.h>

void lines_escape(const char *text, sw_buffer *out)
{
    for (const char *at = text; *at != '\0';) {
        size_t size = strcspn(at, "\t\r\n");
        sw_text_escape(at, size, out);
        at += size;
        if (*at != '\0') {
            sw_buffer_puts(out, *at == '\t' ? "    " : "\n");
            at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
        }
    }
}

void markup_escape(const char *text, sw_buffer *out)
{
    /* The last two are U+FFFE and U+FFFF, which are valid UTF-8 but not valid XML. */
    static const char *const replacements[][2] = {
        {"&", "&amp;"},
        {"<", "&lt;"},
        {">", "&gt;"},
        {"\"", "&quot;"},
        {"'", "&#39;"},
        {"\xEF\xBF\xBE", "\\xEF\\xBF\\xBE"},
        {"\xEF\xBF\xBF", "\\xEF\\xBF\\xBF"},
    };
    enum { REPLACEMENT_COUNT = sizeof replacements / sizeof *replacements };
    sw_buffer lines = {0};
    lines_escape(text, &lines);
    for (const char *at = sw_buffer_text(&lines); *at != '\0';) {
        size_t i = 0;
        while (i < REPLACEMENT_COUNT &&
               (*at != replacements[i][0][0] ||
                strncmp(at, replacements[i][0], strlen(replacements[i][0])) != 0)) {
            i++;
        }
        if (i < REPLACEMENT_COUNT) {
            sw_buffer_puts(out, replacements[i][1]);
            at += strlen(replacements[i][0]);
        } else {
            sw_buffer_append(out, at++, 1);
        }
    }
    out->failed |= lines.failed;
    sw_buffer_free(&lines);
}

/* `at` follows a percent sign. Returns what follows the conversion. */
static const char *convert(sw_buffer *out, const char *at, va_list *arguments)
{
    switch (*at) {
    case 's': {
        const char *text = va_arg(*arguments, const char *);
        markup_escape(text != NULL ? text : "", out);
        return at + 1;
    }
    case 'd':
        sw_buffer_printf(out, "%d", va_arg(*arguments, int));
        return at + 1;
    case 'z':
        assert(at[1] == 'u');
        sw_buffer_printf(out, "%zu", va_arg(*arguments, size_t));
        return at + 2;
    case '.':
        assert(at[2] == 'f');
        sw_buffer_printf(out, "%.*f", at[1] - '0', va_arg(*arguments, double));
        return at + 3;
    default:
        assert(*at == '%');
        sw_buffer_puts(out, "%");
        return at + 1;
    }
}

void markup_printf(sw_buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *at = format; *at != '\0';) {
        size_t size = strcspn(at, "%");
        sw_buffer_append(out, at, size);
        at = at[size] == '%' ? convert(out, at + size + 1, &arguments) : at + size;
    }
    va_end(arguments);
}
