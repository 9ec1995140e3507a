#include "reports/load_tables.h"

#include "reports/figure.h"
#include "reports/load_figures.h"

#include <inttypes.h>
#include <math.h>

static void add_time(table *rows, bool present, double milliseconds)
{
    table_add_cell(rows, figure_milliseconds(present ? milliseconds : NAN).text);
}

static void add_count(table *rows, uint64_t count)
{
    table_add_cell(rows, figure_count(count).text);
}

static void add_percentiles(table *rows, latency_summary times)
{
    const double values[] = {times.p50, times.p90, times.p99, times.p999, times.max};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        add_time(rows, times.present, values[i]);
    }
}

static void add_times(table *rows, text_style style, const char *label, latency_summary times)
{
    if (times.present) {
        table_add_row(rows, style, label);
        add_percentiles(rows, times);
    }
}

table load_table_latency(const load_report *report)
{
    static const table_column columns[] = {{"latency", false}, {"p50", true},   {"p90", true},
                                           {"p99", true},      {"p99.9", true}, {"max", true}};
    table rows = TABLE_OF(columns);
    latency_summary planned = load_report_latency(report);
    add_times(&rows, STYLE_BOLD, "from planned time", planned);
    if (planned.present) {
        add_times(&rows, STYLE_PLAIN, "from send time", latency_summarize(&report->send_latency));
    }
    add_times(&rows, STYLE_PLAIN, "to connect", latency_summarize(&report->connect));
    add_times(&rows, STYLE_PLAIN, "to first packet", latency_summarize(&report->first_packet));
    add_times(&rows, STYLE_PLAIN, "to ready", latency_summarize(&report->ready));
    return rows;
}

static void add_step_row(table *rows, const step_result *step)
{
    table_add_row(rows, load_unanswered(&step->actions) > 0 ? STYLE_WARNING : STYLE_PLAIN,
                  step->name);
}

table load_table_steps(const load_report *report)
{
    static const table_column columns[] = {
        {"step, from planned time", false},
        {"answered", true},
        {"failed", true},
        {"p50", true},
        {"p90", true},
        {"p99", true},
        {"p99.9", true},
        {"max", true},
    };
    table rows = TABLE_OF(columns);
    for (size_t i = 0; i < report->step_count; i++) {
        const step_result *step = &report->steps[i];
        add_step_row(&rows, step);
        add_count(&rows, step->actions.answered);
        add_count(&rows, load_unanswered(&step->actions));
        add_percentiles(&rows, step_result_latency(step));
    }
    return rows;
}

table load_table_step_outcomes(const load_report *report)
{
    static const table_column columns[] = {
        {"step", false}, {"planned", true}, {"sent", true},          {"timed out", true},
        {"lost", true},  {"unsent", true},  {"p50 from send", true}, {"p99 from send", true},
    };
    table rows = TABLE_OF(columns);
    for (size_t i = 0; i < report->step_count; i++) {
        const step_result *step = &report->steps[i];
        latency_summary times = latency_summarize(&step->send_latency);
        add_step_row(&rows, step);
        add_count(&rows, step->actions.planned);
        add_count(&rows, step->actions.sent);
        add_count(&rows, step->actions.timed_out);
        add_count(&rows, step->actions.lost);
        add_count(&rows, step->actions.unsent);
        add_time(&rows, times.present, times.p50);
        add_time(&rows, times.present, times.p99);
    }
    return rows;
}

table load_table_thresholds(const load_report *report)
{
    static const table_column columns[] = {{"threshold", false}, {"seen", true}, {"result", false}};
    table rows = TABLE_OF(columns);
    for (size_t i = 0; i < report->threshold_count; i++) {
        const threshold_result *threshold = &report->thresholds[i];
        table_add_row(&rows, threshold->passed ? STYLE_GOOD : STYLE_BAD, threshold->text);
        table_add_cell(&rows, threshold->seen);
        table_add_cell(&rows, threshold->passed ? "met" : "MISSED");
    }
    return rows;
}

table load_table_errors(const load_report *report)
{
    static const table_column columns[] = {{"error", false}, {"count", true}};
    table rows = TABLE_OF(columns);
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        if (report->errors[cause] > 0) {
            table_add_row(&rows, STYLE_BAD, load_error_text(cause));
            add_count(&rows, report->errors[cause]);
        }
    }
    return rows;
}

table load_table_exceptions(const load_report *report)
{
    static const table_column columns[] = {
        {"exception", false}, {"count", true}, {"pc", true}, {"address", true}, {"in", false}};
    table rows = TABLE_OF(columns);
    uint64_t listed = 0;
    for (size_t i = 0; i < report->exception_count; i++) {
        const exception_site *site = &report->exceptions[i];
        table_add_row(&rows, STYLE_WARNING, sw_name_text(site->kind));
        add_count(&rows, site->count);
        table_printf_cell(&rows, "0x%04" PRIX32, site->pc);
        table_printf_cell(&rows, "0x%08" PRIX32, site->address);
        table_add_cell(&rows, site->native != SW_NO_NAME ? sw_name_text(site->native) : "");
        listed += site->count;
    }
    if (listed > 0 && listed < report->vm.exceptions) {
        table_add_row(&rows, STYLE_WARNING, "elsewhere");
        add_count(&rows, report->vm.exceptions - listed);
        for (size_t column = 2; column < rows.column_count; column++) {
            table_add_cell(&rows, "");
        }
    }
    return rows;
}

table load_table_trials(const load_report *report)
{
    static const table_column columns[] = {
        {"trial", false}, {"load", true}, {"answers/s", true}, {"p99", true}, {"result", false}};
    table rows = TABLE_OF(columns);
    for (size_t i = 0; i < report->search.trial_count; i++) {
        const search_trial *trial = &report->search.trials[i];
        text_style failed = trial->saturated ? STYLE_WARNING : STYLE_BAD;
        table_add_row(&rows, trial->passed ? STYLE_GOOD : failed, figure_count(i + 1).text);
        table_printf_cell(&rows, "%s %s", text_or(report->search.varied, ""),
                          figure_number(trial->load).text);
        table_add_cell(&rows, figure_number(trial->rate).text);
        add_time(&rows, trial->p99_ms >= 0, trial->p99_ms);
        table_add_cell(&rows, trial->passed ? "passed" : text_or(trial->reason, "failed"));
    }
    return rows;
}
