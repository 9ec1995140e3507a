#include "reports/ci/checks.h"

#include "reports/figure.h"
#include "reports/findings.h"
#include "reports/load_figures.h"
#include "reports/load_tables.h"
#include "reports/terminal/failure.h"
#include "reports/terminal/terminal.h"
#include "support/alloc.h"

#include <stdlib.h>

/* Takes `group`. */
static check *add_check(check_list *list, check_status status, char *group, const char *name)
{
    list->items = alloc_grow(list->items, list->count, sizeof *list->items);
    check *added = &list->items[list->count++];
    added->status = status;
    added->group = group;
    added->name = alloc_text(text_or(name, ""));
    return added;
}

/* These two give what the terminal would show, or NULL if there is no memory for it. */
static char *failure_text(const vector_result *result)
{
    char *text = NULL;
    size_t size = 0;
    console out = {.stream = open_memstream(&text, &size)};
    if (out.stream != NULL) {
        failure_print(&out, result, false);
        fclose(out.stream);
    }
    return text;
}

static char *load_summary_text(const load_report *report)
{
    char *text = NULL;
    size_t size = 0;
    console out = {.stream = open_memstream(&text, &size)};
    if (out.stream != NULL) {
        load_summary_print(&out, report);
        fclose(out.stream);
    }
    return text;
}

static char *vector_message(const vector_result *result, outcome kind)
{
    if (kind == OUTCOME_STALE) {
        return alloc_text("it passes now, so take it off the known-failing list");
    }
    char *brief = findings_brief(result);
    char *rulings = list_join(&result->rulings, ", ");
    char *message =
        result->verdict == VERDICT_DIFFERS
            ? alloc_printf("differs on open point %s: %s", rulings, brief)
            : alloc_printf("%s%s", kind == OUTCOME_KNOWN ? "known-failing: " : "", brief);
    free(brief);
    free(rulings);
    return message;
}

static void add_vector(check_list *list, const vector_result *result, outcome kind)
{
    static const check_status statuses[] = {
        [OUTCOME_PASSED] = CHECK_PASSED,   [OUTCOME_SKIPPED] = CHECK_SKIPPED,
        [OUTCOME_DIFFERS] = CHECK_EXCUSED, [OUTCOME_KNOWN] = CHECK_EXCUSED,
        [OUTCOME_STALE] = CHECK_FAILED,    [OUTCOME_FAILED] = CHECK_FAILED,
    };
    bool crashed = kind == OUTCOME_FAILED && result->verdict == VERDICT_ERROR;
    char *area = vector_result_area(result);
    check *added = add_check(list, crashed ? CHECK_ERROR : statuses[kind],
                             alloc_printf("conformance.%s", area), result->id);
    free(area);
    added->seconds = result->duration_ms / 1000;
    if (kind != OUTCOME_PASSED) {
        added->message = vector_message(result, kind);
    }
    if (result->verdict != VERDICT_PASS && result->verdict != VERDICT_SKIP) {
        added->detail = failure_text(result);
    }
}

check_list check_list_of_conformance(const conformance_report *report)
{
    check_list list = {
        .name = "swimtest conform", .started = report->started, .seconds = report->duration_s};
    for (size_t i = 0; i < report->result_count; i++) {
        add_vector(&list, &report->results[i], findings_outcome(report, &report->results[i]));
    }
    bool red = check_list_count(&list, CHECK_FAILED) + check_list_count(&list, CHECK_ERROR) > 0;
    if (report->partial || (!report->passed && (!red || report->problem != NULL))) {
        const char *otherwise =
            report->partial ? "the run was interrupted" : "the run did not pass";
        check *run = add_check(&list, CHECK_ERROR, alloc_text("conformance"), "the run as a whole");
        run->message = alloc_text(text_or(report->problem, otherwise));
        run->detail = list_join(&report->notes, "\n");
    }
    return list;
}

check_list check_list_of_load(const load_report *report)
{
    check_list list = {.name = "swimtest load",
                       .started = report->started,
                       .seconds = report->ramp_s + report->duration_s};
    check_status status = !load_is_sound(report) ? CHECK_ERROR
                          : report->passed       ? CHECK_PASSED
                                                 : CHECK_FAILED;
    check *run = add_check(&list, status, alloc_text("load"), "the run as a whole");
    run->seconds = list.seconds;
    run->detail = load_summary_text(report);
    if (status != CHECK_PASSED) {
        string_list reasons = load_reasons(report);
        run->message =
            reasons.count > 0 ? list_join(&reasons, "; ") : alloc_text("the run did not pass");
        string_list_free(&reasons);
    }
    for (size_t i = 0; i < report->threshold_count; i++) {
        const threshold_result *threshold = &report->thresholds[i];
        check *added = add_check(&list, threshold->passed ? CHECK_PASSED : CHECK_FAILED,
                                 alloc_text("load.threshold"), threshold->text);
        added->detail = alloc_printf("seen: %s", text_or(threshold->seen, "nothing"));
        added->message = threshold->passed ? NULL : alloc_text(added->detail);
    }
    return list;
}

void check_list_free(check_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].group);
        free(list->items[i].name);
        free(list->items[i].message);
        free(list->items[i].detail);
    }
    free(list->items);
    *list = (check_list){0};
}

size_t check_list_count(const check_list *list, check_status status)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        count += list->items[i].status == status;
    }
    return count;
}
