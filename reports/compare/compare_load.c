#include "reports/compare/compare.h"

#include "reports/figure.h"
#include "reports/load_figures.h"
#include "reports/load_tables.h"
#include "support/alloc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With fewer samples, p99.9 rests on fewer than ten of them. */
enum { SAMPLES_FOR_P999 = 10000 };

typedef struct {
    const load_report *old;
    const load_report *new;
    tolerance allowed;
    table *rows;
} judge;

typedef enum { TREND_SAME, TREND_WORSE, TREND_BETTER, TREND_UNJUDGED } trend;

/* NaN stands for a figure that a run lacks. */
typedef struct {
    const char *step; /* or NULL */
    const char *name;
    double old, new;
    figure (*text)(double value);
} metric;

static void add_row(const judge *with, metric row, trend found)
{
    static const text_style styles[] = {STYLE_PLAIN, STYLE_BAD, STYLE_GOOD, STYLE_DIM};
    static const char *const words[] = {"", "WORSE", "better", "not judged"};
    char *label =
        alloc_printf("%s%s%s", text_or(row.step, ""), row.step != NULL ? ": " : "", row.name);
    table_add_row(with->rows, styles[found], label);
    free(label);
    table_add_cell(with->rows, row.text(row.old).text);
    table_add_cell(with->rows, row.text(row.new).text);
    double change = 100 * (row.new - row.old) / row.old;
    table_add_cell(with->rows, isfinite(change) ? figure_printf("%+.0f%%", change).text : "");
    table_add_cell(with->rows, words[found]);
}

static bool exceeds(const judge *with, double value, double base, double margin)
{
    return value > base * (1 + with->allowed.percent / 100) && value - base > margin;
}

/* For a figure of which less is better. */
static trend cost_trend(const judge *with, double old, double new, double margin)
{
    if (isnan(old) || isnan(new)) {
        return isnan(old) ? TREND_UNJUDGED : TREND_WORSE;
    }
    if (exceeds(with, new, old, margin)) {
        return TREND_WORSE;
    }
    return exceeds(with, old, new, margin) ? TREND_BETTER : TREND_SAME;
}

static void compare_capacity(const judge *with, const char *name, double old, double new,
                             bool judged)
{
    trend found = new < old *(1 - with->allowed.percent / 100) ? TREND_WORSE
                  : exceeds(with, new, old, 0)                 ? TREND_BETTER
                                                               : TREND_SAME;
    add_row(with, (metric){NULL, name, old, new, figure_number}, judged ? found : TREND_UNJUDGED);
}

static void compare_latency(const judge *with, const char *step, latency_summary old,
                            latency_summary new, uint64_t samples)
{
    const struct {
        const char *name;
        double old, new;
        bool judged;
    } rows[] = {
        {"p50", old.p50, new.p50, true},
        {"p90", old.p90, new.p90, true},
        {"p99", old.p99, new.p99, true},
        {"p99.9", old.p999, new.p999, samples >= SAMPLES_FOR_P999},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows && (old.present || new.present); i++) {
        metric row = {step, rows[i].name, old.present ? rows[i].old : NAN,
                      new.present ? rows[i].new : NAN, figure_milliseconds};
        trend found = cost_trend(with, row.old, row.new, with->allowed.margin_ms);
        add_row(with, row, rows[i].judged ? found : TREND_UNJUDGED);
    }
}

/* A count of faults is judged by its share of the chances there were, as runs may differ in size.
 */
typedef struct {
    uint64_t count;
    uint64_t chances;
} faults;

static void compare_faults(const judge *with, const char *step, const char *name, faults old,
                           faults new)
{
    if (old.count > 0 || new.count > 0) {
        trend found = cost_trend(with, (double)old.count / fmax(1, (double)old.chances),
                                 (double)new.count / fmax(1, (double)new.chances), 0);
        add_row(with, (metric){step, name, (double)old.count, (double)new.count, figure_number},
                found);
    }
}

static void compare_actions(const judge *with, const char *step, const action_counts *old,
                            latency_summary old_times, const action_counts *new,
                            latency_summary new_times)
{
    compare_latency(with, step, old_times, new_times,
                    old->sent < new->sent ? old->sent : new->sent);
    compare_faults(with, step, "unanswered", (faults){load_unanswered(old), old->planned},
                   (faults){load_unanswered(new), new->planned});
}

static void compare_steps(const judge *with, string_list *notes)
{
    for (size_t i = 0; i < with->old->step_count; i++) {
        const step_result *old = &with->old->steps[i];
        const step_result *new = load_report_find_step(with->new, old->name);
        if (new != NULL) {
            compare_actions(with, old->name, &old->actions, step_result_latency(old), &new->actions,
                            step_result_latency(new));
        } else {
            string_list_take(notes, alloc_printf("only the old run has the step %s", old->name));
        }
    }
    for (size_t i = 0; i < with->new->step_count; i++) {
        const char *name = with->new->steps[i].name;
        if (load_report_find_step(with->old, name) == NULL) {
            string_list_take(notes, alloc_printf("only the new run has the step %s", name));
        }
    }
}

static faults client_faults(const load_report *report, uint64_t count)
{
    const client_counts *clients = &report->clients;
    return (faults){count, clients->sessions > 0 ? clients->sessions : clients->asked};
}

static void compare_errors(const judge *with)
{
    const load_report *old = with->old;
    const load_report *new = with->new;
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        compare_faults(with, NULL, load_error_text(cause), client_faults(old, old->errors[cause]),
                       client_faults(new, new->errors[cause]));
    }
    compare_faults(with, NULL, "exceptions", client_faults(old, old->vm.exceptions),
                   client_faults(new, new->vm.exceptions));
}

static bool asks_the_same(const load_report *old, const load_report *new)
{
    return old->clients.asked == new->clients.asked && old->rate_asked == new->rate_asked &&
           old->rate_max == new->rate_max &&
           old->shard_count ==
               new->shard_count &&strcmp(text_or(old->scenario, ""), text_or(new->scenario, "")) ==
               0;
}

static void compare_load_carried(const judge *with, string_list *notes)
{
    const load_report *old = with->old;
    const load_report *new = with->new;
    if (old->search.trial_count > 0 && new->search.trial_count > 0) {
        compare_capacity(with, "highest load", old->search.best, new->search.best,
                         strcmp(text_or(old->search.varied, ""), text_or(new->search.varied, "")) ==
                             0);
    }
    bool alike = asks_the_same(old, new);
    if (!alike) {
        string_list_add(notes, "the runs differ in their clients, rate, scenario or shards");
    }
    /* With open arrivals, more clients at once is the sign of a slower server. */
    bool judged = alike && !new->partial;
    compare_capacity(with, "clients", (double)old->clients.peak, (double)new->clients.peak,
                     judged && new->clients.asked > 0);
    compare_capacity(with, "answers/s", load_report_rate(old), load_report_rate(new), judged);
}

static void compare_verdicts(const judge *with)
{
    if (with->old->passed && !with->new->passed && !with->new->partial) {
        table_add_row(with->rows, STYLE_BAD, "verdict");
        table_add_cell(with->rows, load_verdict_text(with->old));
        table_add_cell(with->rows, load_verdict_text(with->new));
        table_add_cell(with->rows, "");
        table_add_cell(with->rows, "WORSE");
    }
}

static void add_doubts(string_list *doubts, const char *which, const load_report *report)
{
    if (report->partial || report->aborted != NULL) {
        string_list_take(doubts, alloc_printf("the %s run is partial: it was %s", which,
                                              report->partial ? "interrupted" : "aborted"));
    }
    if (report->missing.count > 0) {
        string_list_take(
            doubts, alloc_printf("the %s run is partial: %s", which, report->missing.items[0]));
    }
    if (load_generator_was_limit(report)) {
        string_list_take(
            doubts,
            alloc_printf("the %s run is saturated: the generator, not the server, was the limit",
                         which));
    }
}

comparison compare_load(const load_report *old, const load_report *new, tolerance allowed)
{
    static const table_column columns[] = {
        {"metric", false}, {"old", true}, {"new", true}, {"change", true}, {"", false}};
    comparison result = {.changes = TABLE_OF(columns), .misleading = load_generator_was_limit(new)};
    const judge with = {old, new, allowed, &result.changes};
    string_list_take(&result.notes,
                     alloc_printf("the tolerance is %g%%, and for latency also %s", allowed.percent,
                                  figure_milliseconds(allowed.margin_ms).text));
    compare_verdicts(&with);
    compare_load_carried(&with, &result.notes);
    compare_actions(&with, NULL, &old->actions, load_report_latency(old), &new->actions,
                    load_report_latency(new));
    compare_errors(&with);
    compare_steps(&with, &result.notes);
    add_doubts(&result.doubts, "old", old);
    add_doubts(&result.doubts, "new", new);
    return result;
}
