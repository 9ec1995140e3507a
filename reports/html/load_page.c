#include "reports/html/html.h"

#include "reports/escape.h"
#include "reports/figure.h"
#include "reports/html/load_charts.h"
#include "reports/html/page.h"
#include "reports/load_tables.h"

#include <math.h>
#include <nettle/base64.h>
#include <stdlib.h>

static void write_banner(sw_buffer *out, const load_report *report)
{
    char *headline = load_headline(report);
    string_list reasons = load_reasons(report);
    string_list warnings = load_warnings(report);
    page_begin(out, "Swimmer load test", load_verdict_text(report), load_verdict_style(report),
               headline);
    if (report->search.conclusion != NULL) {
        markup_printf(out, "<p class=\"headline\">%s</p>\n", report->search.conclusion);
    }
    page_sentences(out, STYLE_BAD, &reasons);
    page_sentences(out, STYLE_WARNING, &warnings);
    page_end_banner(out);
    string_list_free(&warnings);
    string_list_free(&reasons);
    free(headline);
}

static void write_tiles(sw_buffer *out, const load_report *report)
{
    latency_summary times = load_report_latency(report);
    const action_counts *actions = &report->actions;
    uint64_t errors = load_report_error_total(report);
    sw_buffer_puts(out, "<div class=\"tiles\">\n");
    page_tile(out, report->clients.peak < report->clients.asked ? STYLE_WARNING : STYLE_PLAIN,
              figure_count(report->clients.peak).text, "clients at the peak");
    page_tile(out, STYLE_PLAIN, figure_number(load_report_rate(report)).text, "answers a second");
    page_tile(out, STYLE_PLAIN, figure_milliseconds(times.present ? times.p50 : NAN).text,
              "p50 latency");
    page_tile(out, STYLE_PLAIN, figure_milliseconds(times.present ? times.p99 : NAN).text,
              "p99 latency");
    page_tile(out, actions->answered < actions->planned ? STYLE_BAD : STYLE_PLAIN,
              figure_share((double)actions->answered, (double)actions->planned).text,
              "of actions answered");
    page_tile(out, errors > 0 ? STYLE_BAD : STYLE_PLAIN, figure_count(errors).text, "errors");
    sw_buffer_puts(out, "</div>\n");
}

/* Frees the table. */
static void write_table(sw_buffer *out, table rows)
{
    page_table(out, &rows);
    table_free(&rows);
}

/* Frees the table. */
static void write_table_section(sw_buffer *out, const char *id, const char *title, const char *note,
                                table rows)
{
    if (rows.row_count > 0) {
        page_begin_section(out, id, title, note);
        page_table(out, &rows);
        page_end_section(out);
    }
    table_free(&rows);
}

static void write_series(sw_buffer *out, const load_report *report)
{
    if (report->series.count > 0) {
        page_begin_section(out, "series", "Over time", NULL);
        sw_buffer_puts(out, "<div class=\"charts\">\n");
        load_charts_write_series(report, out);
        sw_buffer_puts(out, "</div>\n");
        page_end_section(out);
    }
}

static void write_latency(sw_buffer *out, const load_report *report)
{
    bool sampled = load_report_latency(report).present;
    page_begin_section(out, "latency", "Latency",
                       sampled ? "Latency from the planned time is what a user would wait. From "
                                 "the send time, it leaves out any wait to send."
                               : "No action was answered, so there is no latency to show.");
    write_table(out, load_table_latency(report));
    if (sampled && report->latency.count > 0) {
        sw_buffer_puts(out, "<div class=\"charts\">\n");
        load_charts_write_distribution(report, out);
        sw_buffer_puts(out, "</div>\n");
    }
    page_end_section(out);
}

static void write_steps(sw_buffer *out, const load_report *report)
{
    if (report->step_count > 0) {
        page_begin_section(out, "steps", "Steps", NULL);
        write_table(out, load_table_steps(report));
        write_table(out, load_table_step_outcomes(report));
        page_end_section(out);
    }
}

static void write_generator(sw_buffer *out, const load_report *report)
{
    const generator_watch *generator = &report->generator;
    latency_summary lag = latency_summarize(&generator->lag);
    page_begin_section(out, "generator", "Generator", NULL);
    markup_printf(out, "<p class=\"note\">The generator %s.</p>\n", load_generator_state(report));
    sw_buffer_puts(out, "<div class=\"tiles\">\n");
    if (generator->workers > 0) {
        page_tile(out, STYLE_PLAIN, figure_count(generator->workers).text, "workers");
        page_tile(out, STYLE_PLAIN, figure_share(generator->busiest, 1).text, "of a core, at most");
    }
    if (lag.present) {
        page_tile(out, STYLE_PLAIN, figure_milliseconds(lag.p99).text, "p99 loop lag");
        page_tile(out, STYLE_PLAIN, figure_milliseconds(lag.max).text, "worst loop lag");
    }
    page_tile(out, STYLE_PLAIN, figure_seconds(generator->cpu_s).text, "of CPU");
    page_tile(out, STYLE_PLAIN, figure_bytes((double)generator->rss_bytes).text, "of memory");
    sw_buffer_puts(out, "</div>\n");
    page_end_section(out);
}

static void write_screen(sw_buffer *out, const sw_buffer *png)
{
    if (png->size == 0) {
        return;
    }
    page_begin_section(out, "screen", "One client's screen", NULL);
    sw_buffer_puts(out, "<img alt=\"The screen of a sampled client\" src=\"data:image/png;base64,");
    char *digits = (char *)sw_buffer_extend(out, BASE64_ENCODE_RAW_LENGTH(png->size));
    if (digits != NULL) {
        base64_encode_raw(digits, png->size, png->data);
    }
    sw_buffer_puts(out, "\">\n");
    page_end_section(out);
}

void html_write_load(const load_report *report, sw_buffer *out)
{
    write_banner(out, report);
    write_tiles(out, report);
    write_table_section(out, "thresholds", "Thresholds", NULL, load_table_thresholds(report));
    write_table_section(out, "search", "Search",
                        "The rest of this page shows the best trial, or the last if none passed.",
                        load_table_trials(report));
    write_series(out, report);
    write_latency(out, report);
    write_steps(out, report);
    write_table_section(out, "errors", "Errors", NULL, load_table_errors(report));
    write_table_section(out, "exceptions", "Exceptions",
                        "The server's own code and packets caused these on the clients.",
                        load_table_exceptions(report));
    write_table_section(out, "totals", "The run in full", NULL, load_table_facts(report));
    write_generator(out, report);
    write_screen(out, &report->screenshot);
    page_end(out, report->version, report->started);
}
