#include "reports/terminal/terminal.h"

#include "reports/figure.h"
#include "reports/findings.h"
#include "reports/terminal/failure.h"
#include "support/clock.h"

#include <stdlib.h>

#define LIVE_INTERVAL (50 * MILLISECOND)
#define PLAIN_INTERVAL (5 * SECOND)

enum {
    FEW_FAILURES = 4,    /* so few are all shown in full */
    MAX_IN_FULL = 8,     /* of more than that, over all suspects */
    MAX_PER_SUSPECT = 2, /* of those, for one suspect */
    MAX_LISTED = 5,      /* lines in any other list */
    MAX_SUSPECTS = 12
};

void conformance_progress_show(conformance_progress *progress, size_t done, size_t total,
                               const vector_result *latest)
{
    console *out = progress->out;
    bool broken = verdict_is_failure(latest->verdict);
    progress->failed += broken && !latest->known_failing;
    bool first = out->last_drawn == 0;
    if (!console_due(out, out->live ? LIVE_INTERVAL : PLAIN_INTERVAL)) {
        return;
    }
    if (out->live) {
        char bar[CONSOLE_BAR_SIZE];
        console_bar((double)done / (double)total, bar);
        view_line lines[2];
        view_line_set(&lines[0], progress->failed > 0 ? STYLE_WARNING : STYLE_PLAIN,
                      "%s %zu of %zu vectors, %zu failed", bar, done, total, progress->failed);
        view_line_set(&lines[1], STYLE_DIM, "%s", latest->id);
        console_draw(out, lines, sizeof lines / sizeof *lines);
    } else if (!first) {
        console_line(out, STYLE_PLAIN, "%zu of %zu vectors, %zu failed", done, total,
                     progress->failed);
    }
}

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

static void print_more(console *out, size_t shown, size_t count)
{
    if (shown < count) {
        console_line(out, STYLE_DIM, "    ... and %zu more", count - shown);
    }
}

static void print_ids(console *out, const finding *group, size_t from, size_t limit)
{
    size_t end = from + least(group->count - from, limit);
    for (size_t i = from; i < end; i++) {
        console_line(out, STYLE_PLAIN, "    %s", group->members[i]->id);
    }
    print_more(out, end, group->count);
}

static void print_suspect(console *out, const finding *group, size_t in_full)
{
    if (group->cause[0] != '\0') {
        console_line(out, STYLE_BAD, "Suspect %s explains %zu failure%s", group->cause,
                     group->count, plural(group->count));
    } else {
        console_line(out, STYLE_BAD, "%zu failure%s with no suspect", group->count,
                     plural(group->count));
    }
    for (size_t i = 0; i < in_full; i++) {
        console_end_line(out);
        failure_print(out, group->members[i], false);
    }
    if (in_full > 0 && in_full < group->count) {
        console_end_line(out);
        console_line(out, STYLE_PLAIN, "  and with %s:", in_full == 1 ? "it" : "them");
    }
    print_ids(out, group, in_full, in_full > 0 ? MAX_LISTED : 1);
    console_end_line(out);
}

static void print_by_suspect(console *out, const findings *groups)
{
    size_t shown = least(groups->count, MAX_SUSPECTS);
    size_t each = shown * MAX_PER_SUSPECT <= MAX_IN_FULL ? MAX_PER_SUSPECT : 1;
    for (size_t i = 0; i < shown; i++) {
        const finding *group = &groups->items[i];
        print_suspect(out, group, i < MAX_IN_FULL ? least(group->count, each) : 0);
    }
    if (shown < groups->count) {
        console_line(out, STYLE_DIM, "... and %zu more suspects", groups->count - shown);
        console_end_line(out);
    }
}

static void print_in_full(console *out, const findings *groups, bool whole)
{
    for (size_t group = 0; group < groups->count; group++) {
        for (size_t i = 0; i < groups->items[group].count; i++) {
            failure_print(out, groups->items[group].members[i], whole);
            console_end_line(out);
        }
    }
}

static void print_failures(console *out, const conformance_report *report, outcome kind,
                           bool every_failure)
{
    findings groups = findings_group(report, kind);
    if (every_failure || findings_count(report, kind) <= FEW_FAILURES) {
        print_in_full(out, &groups, every_failure);
    } else {
        print_by_suspect(out, &groups);
    }
    findings_free(&groups);
}

static void print_verdict(console *out, const conformance_report *report)
{
    char *tally = findings_tally(report);
    console_print(out, findings_style(report), "%s", findings_verdict(report));
    console_print(out, STYLE_PLAIN, "  %s", tally);
    if (report->duration_s > 0) {
        console_print(out, STYLE_PLAIN, " (%s)", figure_seconds(report->duration_s).text);
    }
    console_line(out, STYLE_PLAIN, "%s", report->partial ? "; the results are partial" : "");
    free(tally);
    console_quote(out, STYLE_BAD, "  ", text_or(report->problem, ""));
    if (report->suspects.count > 0) {
        string_list first = {report->suspects.items, least(report->suspects.count, MAX_LISTED)};
        char *names = list_join(&first, ", ");
        console_line(out, STYLE_BOLD, "  suspect%s: %s%s", plural(first.count), names,
                     first.count < report->suspects.count ? ", ..." : "");
        free(names);
    }
}

static void print_known(console *out, const conformance_report *report, outcome kind, size_t limit)
{
    findings groups = findings_group(report, kind);
    for (size_t i = 0; i < groups.count; i++) {
        if (kind == OUTCOME_STALE) {
            console_line(out, STYLE_BAD, "  known-failing, but now passing; take off the list:");
        } else {
            console_line(out, STYLE_WARNING, "  known-failing, and still failing:");
        }
        print_ids(out, &groups.items[i], 0, limit);
    }
    findings_free(&groups);
}

static void print_differs(console *out, const conformance_report *report)
{
    enum { LINE_ROOM = 80 };
    findings groups = findings_group(report, OUTCOME_DIFFERS);
    if (groups.count > 0) {
        console_line(out, STYLE_WARNING, "  differs on open points, which only --strict fails:");
    }
    sw_buffer line = {0};
    for (size_t i = 0; i < groups.count; i++) {
        const finding *group = &groups.items[i];
        sw_buffer_printf(&line, " %s (%zu)", group->cause[0] != '\0' ? group->cause : "unnamed",
                         group->count);
        if (line.size > LINE_ROOM || i + 1 == groups.count) {
            console_line(out, STYLE_PLAIN, "   %s", sw_buffer_text(&line));
            sw_buffer_free(&line);
        }
    }
    findings_free(&groups);
}

static void print_skipped(console *out, const conformance_report *report, size_t limit)
{
    findings groups = findings_group(report, OUTCOME_SKIPPED);
    if (groups.count > 0) {
        console_line(out, STYLE_PLAIN, "  skipped:");
    }
    size_t shown = least(groups.count, limit);
    for (size_t i = 0; i < shown; i++) {
        const finding *group = &groups.items[i];
        console_line(out, STYLE_PLAIN, "    %zu: %s", group->count,
                     group->cause[0] != '\0' ? group->cause : "no reason given");
    }
    print_more(out, shown, groups.count);
    findings_free(&groups);
}

static void print_setting(console *out, const conformance_report *report)
{
    if (report->client != NULL) {
        console_print(out, STYLE_DIM, "  client: %s", report->client);
        if (report->byte_order != NULL) {
            console_print(out, STYLE_DIM, " (byte order: %s)", report->byte_order);
        }
        console_end_line(out);
    }
    for (size_t i = 0; i < report->notes.count; i++) {
        console_line(out, STYLE_PLAIN, "  note: %s", report->notes.items[i]);
    }
}

void conformance_summary_print(console *out, const conformance_report *report, bool every_failure)
{
    size_t limit = every_failure ? SIZE_MAX : MAX_LISTED;
    /* Whoever runs a vector or two by name wants to see what happened in them. */
    if (every_failure || report->result_count <= FEW_FAILURES) {
        print_failures(out, report, OUTCOME_DIFFERS, every_failure);
        print_failures(out, report, OUTCOME_KNOWN, every_failure);
    }
    print_failures(out, report, OUTCOME_FAILED, every_failure);
    print_verdict(out, report);
    print_known(out, report, OUTCOME_STALE, SIZE_MAX);
    print_known(out, report, OUTCOME_KNOWN, limit);
    print_differs(out, report);
    print_skipped(out, report, limit);
    print_setting(out, report);
}
