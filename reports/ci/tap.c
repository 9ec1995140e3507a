#include "reports/ci/checks.h"

#include "core/text.h"
#include "reports/escape.h"
#include "reports/figure.h"

#include <string.h>

/* A bare # would start a directive, so a name such as "x # TODO" could excuse its own failure. */
static void write_phrase(const char *text, sw_buffer *out)
{
    sw_buffer line = {0};
    sw_text_escape(text, strlen(text), &line);
    for (const char *at = sw_buffer_text(&line); *at != '\0'; at++) {
        sw_buffer_printf(out, "%s%c", *at == '#' || *at == '\\' ? "\\" : "", *at);
    }
    sw_buffer_free(&line);
}

static void write_comment(const char *text, sw_buffer *out)
{
    sw_buffer lines = {0};
    lines_escape(text_or(text, ""), &lines);
    for (const char *at = sw_buffer_text(&lines); *at != '\0';) {
        size_t size = strcspn(at, "\n");
        sw_buffer_printf(out, "#%s%.*s\n", size > 0 ? " " : "", (int)size, at);
        at += size + (at[size] == '\n');
    }
    sw_buffer_free(&lines);
}

static void write_test(const check *item, size_t number, sw_buffer *out)
{
    bool ok = item->status == CHECK_PASSED || item->status == CHECK_SKIPPED;
    bool directed = item->status == CHECK_SKIPPED || item->status == CHECK_EXCUSED;
    sw_buffer_printf(out, "%s %zu - ", ok ? "ok" : "not ok", number);
    write_phrase(item->name, out);
    if (directed) {
        sw_buffer_puts(out, ok ? " # SKIP " : " # TODO ");
        write_phrase(item->message, out);
    }
    sw_buffer_puts(out, "\n");
    if (!directed &&
        (item->detail == NULL || strstr(item->detail, text_or(item->message, "")) == NULL)) {
        write_comment(item->message, out);
    }
    write_comment(item->detail, out);
}

void check_list_write_tap(const check_list *list, sw_buffer *out)
{
    sw_buffer_printf(out, "TAP version 13\n1..%zu\n", list->count);
    for (size_t i = 0; i < list->count; i++) {
        write_test(&list->items[i], i + 1, out);
    }
}
