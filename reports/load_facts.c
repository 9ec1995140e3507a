#include "reports/load_tables.h"

#include "reports/figure.h"
#include "reports/load_figures.h"
#include "support/alloc.h"

#include <inttypes.h>

const char *load_verdict_text(const load_report *report)
{
    if (report->partial) {
        return "INTERRUPTED";
    }
    return !load_is_sound(report) ? "INCONCLUSIVE" : report->passed ? "PASSED" : "FAILED";
}

text_style load_verdict_style(const load_report *report)
{
    if (!load_is_sound(report)) {
        return STYLE_WARNING;
    }
    return report->passed ? STYLE_GOOD : STYLE_BAD;
}

const char *load_generator_state(const load_report *report)
{
    if (load_generator_was_limit(report)) {
        return "was the limit, not the server";
    }
    return report->generator.saturated ? "was overloaded by the server's code" : "kept up";
}

char *load_headline(const load_report *report)
{
    latency_summary latency = load_report_latency(report);
    uint64_t errors = load_report_error_total(report);
    return alloc_printf("%s client%s, %s answers/s, %s%s, %s error%s",
                        figure_count(report->clients.peak).text, plural(report->clients.peak),
                        figure_number(load_report_rate(report)).text,
                        latency.present ? "p99 " : "no latency samples",
                        latency.present ? figure_milliseconds(latency.p99).text : "",
                        figure_count(errors).text, plural(errors));
}

static void add_all(string_list *list, const string_list *more)
{
    for (size_t i = 0; i < more->count; i++) {
        string_list_add(list, more->items[i]);
    }
}

string_list load_reasons(const load_report *report)
{
    string_list reasons = {0};
    add_all(&reasons, &report->reasons);
    if (reasons.count > 0) {
        return reasons;
    }
    /* A stored report need not give reasons, but these must never go unsaid. */
    if (report->partial) {
        string_list_add(&reasons, "The run was interrupted.");
    }
    add_all(&reasons, &report->missing);
    if (load_generator_was_limit(report)) {
        string_list_add(&reasons, "The generator, not the server, was the limit.");
    }
    return reasons;
}

string_list load_warnings(const load_report *report)
{
    string_list warnings = {0};
    add_all(&warnings, &report->notes);
    add_all(&warnings, &report->warnings);
    return warnings;
}

static void append_count(sw_buffer *text, uint64_t count, const char *what)
{
    sw_buffer_printf(text, "%s%s %s", text->size > 0 ? ", " : "", figure_count(count).text, what);
}

static void append_if_any(sw_buffer *text, uint64_t count, const char *what)
{
    if (count > 0) {
        append_count(text, count, what);
    }
}

static void append_noun(sw_buffer *text, uint64_t count, const char *noun)
{
    append_count(text, count, noun);
    sw_buffer_puts(text, plural(count));
}

static void describe_run(const load_report *report, sw_buffer *text)
{
    sw_buffer_puts(text, figure_seconds(report->duration_s).text);
    if (report->ramp_s > 0) {
        sw_buffer_printf(text, " after a ramp of %s", figure_seconds(report->ramp_s).text);
    }
    if (report->target != NULL) {
        sw_buffer_printf(text, " against %s", report->target);
    }
    if (report->shard_count > 0) {
        sw_buffer_printf(text, ", shard %" PRIu64 "/%" PRIu64, report->shard, report->shard_count);
    }
}

static void describe_scenario(const load_report *report, sw_buffer *text)
{
    if (report->scenario != NULL) {
        sw_buffer_printf(text, "%s, seed %" PRIu64, report->scenario, report->seed);
    }
}

static void describe_clients(const load_report *report, sw_buffer *text)
{
    const client_counts *clients = &report->clients;
    append_if_any(text, clients->asked, "asked");
    append_count(text, clients->peak, "at the peak");
    append_if_any(text, clients->sessions != clients->peak ? clients->sessions : 0, "started");
    append_if_any(text, clients->finished, "finished");
    append_if_any(text, clients->failed, "with errors");
    append_if_any(text, clients->dropped, "never started");
    append_if_any(text, clients->connections > clients->sessions ? clients->connections : 0,
                  "connections");
    append_if_any(text, clients->redirects, "redirected");
}

static void describe_actions(const load_report *report, sw_buffer *text)
{
    append_count(text, report->actions.planned, "planned");
    append_count(text, report->actions.sent, "sent");
    append_count(text, report->actions.answered, "answered");
    append_count(text, report->actions.timed_out, "timed out");
    append_count(text, report->actions.lost, "lost");
    append_if_any(text, report->actions.unsent, "unsent");
    append_if_any(text, report->inputs, "more sent that await nothing");
}

static void describe_rate(const load_report *report, sw_buffer *text)
{
    sw_buffer_printf(text, "%s answers/s", figure_number(load_report_rate(report)).text);
    if (report->rate_max) {
        sw_buffer_puts(text, ", as fast as the server answers");
    } else if (report->rate_asked > 0) {
        sw_buffer_printf(text, ", %s/s asked", figure_number(report->rate_asked).text);
    }
}

static void describe_traffic(const load_report *report, sw_buffer *text)
{
    const traffic_counts *traffic = &report->traffic;
    if (traffic->bytes_sent > 0 || traffic->bytes_received > 0) {
        sw_buffer_printf(text, "%s packets sent (%s), %s received (%s)",
                         figure_count(traffic->packets_sent).text,
                         figure_bytes((double)traffic->bytes_sent).text,
                         figure_count(traffic->packets_received).text,
                         figure_bytes((double)traffic->bytes_received).text);
    }
}

static void describe_cache(const load_report *report, sw_buffer *text)
{
    if (report->vm.cache_hits > 0 || report->vm.cache_misses > 0) {
        append_count(text, report->vm.cache_hits, "hit");
        append_count(text, report->vm.cache_misses, "missed");
    }
}

static void describe_code(const load_report *report, sw_buffer *text)
{
    const vm_counts *vm = &report->vm;
    if (vm->opcodes > 0 || vm->frames > 0 || vm->exceptions > 0) {
        append_noun(text, vm->opcodes, "opcode");
        append_noun(text, vm->frames, "frame");
        append_count(text, vm->frames_late, "late");
        append_noun(text, vm->exceptions, "exception");
    }
}

static void describe_generator(const load_report *report, sw_buffer *text)
{
    const generator_watch *generator = &report->generator;
    sw_buffer_puts(text, load_generator_state(report));
    if (generator->workers > 0) {
        sw_buffer_printf(text, "; %" PRIu64 " worker%s, up to %.0f%% busy", generator->workers,
                         plural(generator->workers), 100 * generator->busiest);
    }
    if (generator->lag.count > 0) {
        sw_buffer_printf(text, ", loop lag p99 %s",
                         figure_milliseconds(latency_summarize(&generator->lag).p99).text);
    }
    sw_buffer_printf(text, ", %s of CPU, %s", figure_seconds(generator->cpu_s).text,
                     figure_bytes((double)generator->rss_bytes).text);
}

table load_table_facts(const load_report *report)
{
    static const table_column columns[2] = {0};
    static const struct {
        const char *label;
        void (*describe)(const load_report *report, sw_buffer *text);
    } facts[] = {
        {"run", describe_run},
        {"scenario", describe_scenario},
        {"clients", describe_clients},
        {"actions", describe_actions},
        {"rate", describe_rate},
        {"traffic", describe_traffic},
        {"cache", describe_cache},
        {"client code", describe_code},
        {"generator", describe_generator},
    };
    table rows = TABLE_OF(columns);
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) {
        sw_buffer text = {0};
        facts[i].describe(report, &text);
        if (text.size > 0) {
            table_add_row(&rows, STYLE_PLAIN, facts[i].label);
            table_add_cell(&rows, sw_buffer_text(&text));
        }
        sw_buffer_free(&text);
    }
    return rows;
}
