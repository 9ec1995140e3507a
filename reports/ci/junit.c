#include "reports/ci/checks.h"

#include "reports/escape.h"
#include "reports/figure.h"

#include <string.h>

static void write_totals(const check_list *list, sw_buffer *out)
{
    markup_printf(out, " name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\"",
                  list->name, list->count, check_list_count(list, CHECK_FAILED),
                  check_list_count(list, CHECK_ERROR), list->seconds);
}

static void write_case(const check *item, sw_buffer *out)
{
    markup_printf(out, "    <testcase classname=\"%s\" name=\"%s\" time=\"%.3f\"", item->group,
                  item->name, item->seconds);
    if (item->status == CHECK_PASSED && item->detail == NULL) {
        sw_buffer_puts(out, "/>\n");
        return;
    }
    sw_buffer_puts(out, ">\n");
    if (item->status == CHECK_FAILED || item->status == CHECK_ERROR) {
        const char *tag = item->status == CHECK_FAILED ? "failure" : "error";
        markup_printf(out, "      <%s type=\"%s\" message=\"%s\">%s</%s>\n", tag, tag,
                      item->message, item->detail, tag);
    } else {
        if (item->status != CHECK_PASSED) {
            markup_printf(out, "      <skipped message=\"%s\"/>\n", item->message);
        }
        if (item->detail != NULL) {
            markup_printf(out, "      <system-out>%s</system-out>\n", item->detail);
        }
    }
    sw_buffer_puts(out, "    </testcase>\n");
}

void check_list_write_junit(const check_list *list, sw_buffer *out)
{
    sw_buffer_puts(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    write_totals(list, out);
    sw_buffer_puts(out, ">\n  <testsuite");
    write_totals(list, out);
    markup_printf(out, " skipped=\"%zu\"",
                  check_list_count(list, CHECK_SKIPPED) + check_list_count(list, CHECK_EXCUSED));
    if (list->started > 0) {
        /* JUnit's schema takes no time zone. */
        figure date = figure_date(list->started);
        date.text[strcspn(date.text, "Z")] = '\0';
        markup_printf(out, " timestamp=\"%s\"", date.text);
    }
    sw_buffer_puts(out, ">\n");
    for (size_t i = 0; i < list->count; i++) {
        write_case(&list->items[i], out);
    }
    sw_buffer_puts(out, "  </testsuite>\n</testsuites>\n");
}
