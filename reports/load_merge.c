#include "reports/load_fields.h"
#include "support/alloc.h"

#include <math.h>
#include <string.h>

bool load_report_same_plan(const load_report *a, const load_report *b)
{
    return a->digest == NULL || b->digest == NULL || strcmp(a->digest, b->digest) == 0;
}

static void adopt_text(char **text, const char *other)
{
    if (*text == NULL) {
        *text = alloc_text(other);
    }
}

static void adopt_number(uint64_t *number, uint64_t other)
{
    if (*number == 0) {
        *number = other;
    }
}

static void add_sentences(string_list *list, const string_list *more)
{
    for (size_t i = 0; i < more->count && list->count < LOAD_MAX_SENTENCES; i++) {
        string_list_add_once(list, more->items[i]);
    }
}

static void merge_description(load_report *report, const load_report *part)
{
    adopt_text(&report->version, part->version);
    adopt_text(&report->target, part->target);
    adopt_text(&report->scenario, part->scenario);
    adopt_text(&report->digest, part->digest);
    adopt_number(&report->seed, part->seed);
    adopt_number(&report->started, part->started);
    adopt_number(&report->timeout, part->timeout);
    if (report->shard_count == 0) {
        report->shard = part->shard;
        report->shard_count = part->shard_count;
    }
    report->ramp_s = fmax(report->ramp_s, part->ramp_s);
    report->duration_s = fmax(report->duration_s, part->duration_s);
    report->active_s = fmax(report->active_s, part->active_s);
    report->rate_asked += part->rate_asked;
    report->rate_max |= part->rate_max;
    if (report->screenshot.size == 0 && part->screenshot.size > 0) {
        sw_buffer_append(&report->screenshot, part->screenshot.data, part->screenshot.size);
    }
}

static void merge_ending(load_report *report, const load_report *part)
{
    report->partial |= part->partial;
    adopt_text(&report->aborted, part->aborted);
    add_sentences(&report->missing, &part->missing);
    add_sentences(&report->warnings, &part->warnings);
}

static void merge_generator(generator_watch *watch, const generator_watch *other)
{
    load_fields_add(generator_fields, watch, other);
    watch->saturated |= other->saturated;
    adopt_text(&watch->reason, other->reason);
    watch->cpu_s += other->cpu_s;
    watch->busiest = fmax(watch->busiest, other->busiest);
}

static uint64_t series_peak(const load_series *series)
{
    uint64_t peak = 0;
    for (size_t i = 0; i < series->count; i++) {
        peak = series->intervals[i].clients > peak ? series->intervals[i].clients : peak;
    }
    return peak;
}

/* Clients that count towards the peak but are not in the series, as when a step has them offline.
 */
static uint64_t unplotted_clients(const load_report *report)
{
    uint64_t plotted = series_peak(&report->series);
    return report->clients.peak > plotted ? report->clients.peak - plotted : 0;
}

/* The parts may have peaked at different times, which the merged series shows. */
static void merge_clients_and_series(load_report *report, const load_report *part)
{
    uint64_t unplotted = count_add(unplotted_clients(report), unplotted_clients(part));
    load_series_merge(&report->series, &part->series);
    load_fields_add(client_fields, &report->clients, &part->clients);
    uint64_t most = count_add(series_peak(&report->series), unplotted);
    if (report->clients.peak > most) {
        report->clients.peak = most;
    }
}

static void merge_vm(load_report *report, const load_report *part)
{
    vm_counts total = report->vm;
    load_fields_add(vm_fields, &total, &part->vm);
    for (size_t i = 0; i < part->exception_count; i++) {
        load_report_add_exception(report, &part->exceptions[i]);
    }
    report->vm = total;
}

static void merge_steps(load_report *report, const load_report *part)
{
    for (size_t i = 0; i < part->step_count; i++) {
        size_t index = load_report_step(report, part->steps[i].name);
        step_result *step = &report->steps[index];
        load_fields_add(action_fields, &step->actions, &part->steps[i].actions);
        load_fields_add(step_histogram_fields, step, &part->steps[i]);
    }
}

void load_report_merge(load_report *report, const load_report *part)
{
    merge_description(report, part);
    merge_ending(report, part);
    merge_generator(&report->generator, &part->generator);
    merge_clients_and_series(report, part);
    merge_vm(report, part);
    merge_steps(report, part);
    load_fields_add(action_fields, &report->actions, &part->actions);
    load_fields_add(traffic_fields, &report->traffic, &part->traffic);
    load_fields_add(report_histogram_fields, report, part);
    report->inputs = count_add(report->inputs, part->inputs);
    report->unasked = count_add(report->unasked, part->unasked);
    for (size_t i = 0; i < LOAD_ERROR_COUNT; i++) {
        report->errors[i] = count_add(report->errors[i], part->errors[i]);
    }
}
