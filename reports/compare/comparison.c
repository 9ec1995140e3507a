#include "reports/compare/compare.h"

#include "reports/figure.h"

void comparison_free(comparison *result)
{
    table_free(&result->changes);
    string_list_free(&result->doubts);
    string_list_free(&result->notes);
}

static size_t count_changes(const comparison *result, text_style style)
{
    size_t count = 0;
    for (size_t i = 0; i < result->changes.row_count; i++) {
        count += result->changes.rows[i].style == style;
    }
    return count;
}

exit_status comparison_status(const comparison *result)
{
    if (count_changes(result, STYLE_BAD) > 0 && !result->misleading) {
        return STATUS_FELL_SHORT;
    }
    return result->doubts.count > 0 ? STATUS_CANNOT_RUN : STATUS_PASSED;
}

void comparison_print(console *out, const comparison *result)
{
    exit_status status = comparison_status(result);
    if (status == STATUS_PASSED) {
        console_print(out, STYLE_GOOD, "NO REGRESSION");
    } else if (status == STATUS_FELL_SHORT) {
        console_print(out, STYLE_BAD, "REGRESSED");
    } else {
        console_print(out, STYLE_WARNING, "INCONCLUSIVE");
    }
    console_line(out, STYLE_PLAIN, "  %s worse, %s better",
                 figure_count(count_changes(result, STYLE_BAD)).text,
                 figure_count(count_changes(result, STYLE_GOOD)).text);
    for (size_t i = 0; i < result->doubts.count; i++) {
        console_line(out, STYLE_WARNING, "  warning: %s", result->doubts.items[i]);
    }
    for (size_t i = 0; i < result->notes.count; i++) {
        console_line(out, STYLE_PLAIN, "  note: %s", result->notes.items[i]);
    }
    console_table(out, &result->changes);
}
