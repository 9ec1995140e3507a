#include "reports/load_report.h"

#include "reports/load_fields.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void load_report_clear_verdict(load_report *report)
{
    for (size_t i = 0; i < report->threshold_count; i++) {
        load_fields_free(threshold_fields, &report->thresholds[i]);
    }
    free(report->thresholds);
    report->thresholds = NULL;
    report->threshold_count = 0;
    string_list_free(&report->reasons);
    string_list_free(&report->notes);
    report->passed = false;
}

void load_report_free(load_report *report)
{
    load_report_clear_verdict(report);
    for (size_t i = 0; i < report->step_count; i++) {
        free(report->steps[i].name);
        load_fields_free(step_histogram_fields, &report->steps[i]);
    }
    free(report->steps);
    for (size_t i = 0; i < report->search.trial_count; i++) {
        load_fields_free(trial_fields, &report->search.trials[i]);
    }
    free(report->search.trials);
    load_fields_free(search_fields, &report->search);
    load_fields_free(generator_fields, &report->generator);
    load_fields_free(report_histogram_fields, report);
    load_fields_free(report_fields, report);
    load_series_free(&report->series);
    sw_buffer_free(&report->screenshot);
    *report = (load_report){0};
}

static void count_sent(action_counts *counts)
{
    counts->planned++;
    counts->sent++;
}

void load_report_action_sent(load_report *report, size_t step, uint64_t planned)
{
    count_sent(&report->actions);
    count_sent(&load_series_at(&report->series, planned)->actions);
    if (step != LOAD_NO_STEP) {
        count_sent(&report->steps[step].actions);
    }
}

static void count_settled(action_counts *counts, action_outcome outcome, uint64_t count)
{
    switch (outcome) {
    case ACTION_ANSWERED:
        counts->answered += count;
        break;
    case ACTION_TIMED_OUT:
        counts->timed_out += count;
        break;
    case ACTION_LOST:
        counts->lost += count;
        break;
    case ACTION_UNSENT:
        counts->planned += count;
        counts->unsent += count;
        break;
    }
}

static uint64_t time_since(uint64_t moment, uint64_t now)
{
    return now > moment ? now - moment : 0;
}

/* An action that was cut off early says nothing of how long its answer would have taken, and as a
 * short sample it would flatter the server. */
static bool is_sample(const load_report *report, action_outcome outcome, uint64_t waited)
{
    return outcome == ACTION_ANSWERED || outcome == ACTION_TIMED_OUT || waited >= report->timeout;
}

static void settle(load_report *report, size_t step, action_outcome outcome, uint64_t count,
                   uint64_t planned, uint64_t now)
{
    uint64_t waited = time_since(planned, now);
    uint64_t samples = is_sample(report, outcome, waited) ? count : 0;
    load_interval *interval = load_series_at(&report->series, planned);
    count_settled(&report->actions, outcome, count);
    histogram_record_many(&report->latency, waited, samples);
    count_settled(&interval->actions, outcome, count);
    histogram_record_many(&interval->latency, waited, samples);
    if (step != LOAD_NO_STEP) {
        count_settled(&report->steps[step].actions, outcome, count);
        histogram_record_many(&report->steps[step].latency, waited, samples);
    }
}

void load_report_action_settled(load_report *report, size_t step, action_outcome outcome,
                                uint64_t planned, uint64_t sent, uint64_t now)
{
    settle(report, step, outcome, 1, planned, now);
    uint64_t waited = time_since(sent, now);
    if (outcome != ACTION_UNSENT && is_sample(report, outcome, waited)) {
        histogram_record(&report->send_latency, waited);
        if (step != LOAD_NO_STEP) {
            histogram_record(&report->steps[step].send_latency, waited);
        }
    }
}

void load_report_actions_unsent(load_report *report, size_t step, uint64_t count, uint64_t planned,
                                uint64_t now)
{
    settle(report, step, ACTION_UNSENT, count, planned, now);
}

/* Spelled out, not table-driven, because it runs for every read and write. */
static void count_traffic(traffic_counts *sum, const traffic_counts *more)
{
    sum->packets_sent += more->packets_sent;
    sum->packets_received += more->packets_received;
    sum->bytes_sent += more->bytes_sent;
    sum->bytes_received += more->bytes_received;
}

void load_report_add_traffic(load_report *report, const traffic_counts *traffic, uint64_t now)
{
    count_traffic(&report->traffic, traffic);
    count_traffic(&load_series_at(&report->series, now)->traffic, traffic);
}

void load_report_add_error(load_report *report, load_error cause, uint64_t now)
{
    report->errors[cause]++;
    load_series_at(&report->series, now)->errors++;
}

void load_report_set_clients(load_report *report, uint64_t connected, uint64_t now)
{
    load_interval *interval = load_series_at(&report->series, now);
    if (connected > interval->clients) {
        interval->clients = connected;
    }
    if (connected > report->clients.peak) {
        report->clients.peak = connected;
    }
    report->series.connected = connected;
}

void load_report_add_exception(load_report *report, const exception_site *site)
{
    report->vm.exceptions = count_add(report->vm.exceptions, site->count);
    for (size_t i = 0; i < report->exception_count; i++) {
        exception_site *known = &report->exceptions[i];
        if (known->kind == site->kind && known->native == site->native && known->pc == site->pc) {
            known->count = count_add(known->count, site->count);
            known->address = site->address < known->address ? site->address : known->address;
            return;
        }
    }
    if (report->exception_count < LOAD_MAX_EXCEPTION_SITES) {
        report->exceptions[report->exception_count++] = *site;
    }
}

const step_result *load_report_find_step(const load_report *report, const char *name)
{
    for (size_t i = 0; i < report->step_count; i++) {
        if (strcmp(report->steps[i].name, name) == 0) {
            return &report->steps[i];
        }
    }
    return NULL;
}

size_t load_report_step(load_report *report, const char *name)
{
    const step_result *known = load_report_find_step(report, name);
    if (known != NULL) {
        return (size_t)(known - report->steps);
    }
    report->steps = alloc_grow(report->steps, report->step_count, sizeof *report->steps);
    report->steps[report->step_count].name = alloc_text(name);
    return report->step_count++;
}

const char *load_error_text(load_error cause)
{
#define LOAD_ERROR_TEXT(name, text) text,
    static const char *const texts[] = {LOAD_ERRORS(LOAD_ERROR_TEXT)};
#undef LOAD_ERROR_TEXT
    return texts[cause];
}

uint64_t load_report_error_total(const load_report *report)
{
    uint64_t total = 0;
    for (size_t i = 0; i < LOAD_ERROR_COUNT; i++) {
        total = count_add(total, report->errors[i]);
    }
    return total;
}

double load_report_per_second(const load_report *report, uint64_t actions)
{
    double seconds = report->active_s > 0 ? report->active_s : report->duration_s;
    return seconds * SECOND >= 1 ? (double)actions / seconds : 0;
}

double load_report_rate(const load_report *report)
{
    return load_report_per_second(report, report->actions.answered);
}

static double percentile_ms(const histogram *times, double percent)
{
    return (double)histogram_percentile(times, percent) / MILLISECOND;
}

latency_summary latency_summarize(const histogram *times)
{
    return (latency_summary){
        .present = times->count > 0,
        .min = (double)times->min / MILLISECOND,
        .mean = round(histogram_mean(times)) / MILLISECOND,
        .p50 = percentile_ms(times, 50),
        .p90 = percentile_ms(times, 90),
        .p95 = percentile_ms(times, 95),
        .p99 = percentile_ms(times, 99),
        .p999 = percentile_ms(times, 99.9),
        .max = (double)times->max / MILLISECOND,
    };
}

latency_summary step_result_latency(const step_result *step)
{
    return step->actions.answered > 0 ? latency_summarize(&step->latency) : (latency_summary){0};
}

latency_summary load_report_latency(const load_report *report)
{
    if (report->latency.count == 0) {
        return report->stated;
    }
    return report->actions.answered > 0 ? latency_summarize(&report->latency)
                                        : (latency_summary){0};
}
