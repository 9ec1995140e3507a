#include "reports/terminal/terminal.h"

#include "reports/figure.h"
#include "reports/load_figures.h"
#include "reports/load_tables.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>

#define LIVE_INTERVAL (100 * MILLISECOND)
/* Each is a little under its round figure, so that a call once a second is not passed over. */
#define SHORT_RUN_INTERVAL (900 * MILLISECOND)
#define LONG_RUN_INTERVAL (9900 * MILLISECOND)
#define SHORT_RUN (60 * SECOND)

typedef struct {
    figure elapsed;
    char left[sizeof(figure) + sizeof ",  left"];
    figure clients;
    figure rate;
    figure p50, p90, p99, max;
    uint64_t errors;
    uint64_t unanswered;
} live_figures;

/* Actions sent a second, in the last whole interval if there is one. */
static double latest_rate(const load_report *snapshot, uint64_t elapsed)
{
    const load_series *series = &snapshot->series;
    if (series->count < 2) {
        return elapsed > 0 ? (double)snapshot->actions.sent * SECOND / (double)elapsed : 0;
    }
    return (double)series->intervals[series->count - 2].actions.sent /
           load_series_interval_s(series);
}

static live_figures read_figures(const load_report *snapshot, uint64_t elapsed, uint64_t planned)
{
    latency_summary times = load_report_latency(snapshot);
    live_figures figures = {
        .elapsed = figure_seconds(round((double)elapsed / SECOND)),
        .clients = figure_count(snapshot->series.connected),
        .rate = figure_number(latest_rate(snapshot, elapsed)),
        .p50 = figure_milliseconds(times.present ? times.p50 : NAN),
        .p90 = figure_milliseconds(times.present ? times.p90 : NAN),
        .p99 = figure_milliseconds(times.present ? times.p99 : NAN),
        .max = figure_milliseconds(times.present ? times.max : NAN),
        .errors = load_report_error_total(snapshot),
        .unanswered = load_unanswered(&snapshot->actions),
    };
    if (planned > 0) {
        double left = planned > elapsed ? (double)(planned - elapsed) / SECOND : 0;
        snprintf(figures.left, sizeof figures.left, ", %s left", figure_seconds(round(left)).text);
    }
    return figures;
}

static void draw_view(console *out, const load_report *snapshot, const live_figures *figures,
                      const char *bar)
{
    view_line lines[6];
    size_t count = 0;
    view_line_set(&lines[count++], STYLE_BOLD, "%s %s%s", bar, figures->elapsed.text,
                  figures->left);
    view_line_set(&lines[count++], STYLE_PLAIN, "  clients  %s%s%s", figures->clients.text,
                  snapshot->clients.asked > 0 ? " of " : "",
                  snapshot->clients.asked > 0 ? figure_count(snapshot->clients.asked).text : "");
    view_line_set(&lines[count++], STYLE_PLAIN, "  rate     %s sent/s, %s answered so far",
                  figures->rate.text, figure_count(snapshot->actions.answered).text);
    view_line_set(&lines[count++], STYLE_PLAIN, "  latency  p50 %s, p90 %s, p99 %s, max %s",
                  figures->p50.text, figures->p90.text, figures->p99.text, figures->max.text);
    view_line_set(&lines[count++],
                  figures->errors > 0 || figures->unanswered > 0 ? STYLE_BAD : STYLE_PLAIN,
                  "  errors   %s, and %s unanswered", figure_count(figures->errors).text,
                  figure_count(figures->unanswered).text);
    if (snapshot->generator.saturated) {
        view_line_set(&lines[count++], STYLE_WARNING, "  the generator is not keeping up");
    }
    console_draw(out, lines, count);
}

void load_progress_show(console *out, const load_report *snapshot, uint64_t elapsed,
                        uint64_t planned)
{
    uint64_t plain = planned > 0 && planned <= SHORT_RUN ? SHORT_RUN_INTERVAL : LONG_RUN_INTERVAL;
    if (!console_due(out, out->live ? LIVE_INTERVAL : plain)) {
        return;
    }
    live_figures figures = read_figures(snapshot, elapsed, planned);
    if (out->live) {
        char bar[CONSOLE_BAR_SIZE];
        console_bar(planned > 0 ? (double)elapsed / (double)planned : 0, bar);
        draw_view(out, snapshot, &figures, bar);
        return;
    }
    console_line(out, STYLE_PLAIN,
                 "%s%s: %s clients, %s sent/s, p50 %s, p99 %s, %s error%s, %s unanswered",
                 figures.elapsed.text, figures.left, figures.clients.text, figures.rate.text,
                 figures.p50.text, figures.p99.text, figure_count(figures.errors).text,
                 plural(figures.errors), figure_count(figures.unanswered).text);
}

/* Frees the list. */
static void print_sentences(console *out, text_style style, const char *prefix, string_list list)
{
    for (size_t i = 0; i < list.count; i++) {
        console_line(out, style, "  %s%s", prefix, list.items[i]);
    }
    string_list_free(&list);
}

void load_summary_print(console *out, const load_report *report)
{
    static table (*const sections[])(const load_report *) = {
        load_table_facts,  load_table_latency,    load_table_steps,  load_table_thresholds,
        load_table_errors, load_table_exceptions, load_table_trials,
    };
    char *headline = load_headline(report);
    console_print(out, load_verdict_style(report), "%s", load_verdict_text(report));
    console_line(out, STYLE_PLAIN, "  %s", headline);
    free(headline);
    console_quote(out, STYLE_BOLD, "  ", text_or(report->search.conclusion, ""));
    print_sentences(out, STYLE_BAD, "", load_reasons(report));
    print_sentences(out, STYLE_WARNING, "warning: ", load_warnings(report));
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        table rows = sections[i](report);
        console_table(out, &rows);
        table_free(&rows);
    }
}
