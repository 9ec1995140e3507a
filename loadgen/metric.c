#include "loadgen/metric.h"

#include "core/text.h"
#include "reports/load_fields.h"
#include "support/alloc.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 160 };

/* Every metric is offered to a lookup in turn, which keeps the match, or else the nearest name. */
typedef struct {
    const char *wanted;
    const char *statistic; /* the wanted name's ending, such as "p99.5", if it is a percentile */
    double percent;
    metric found;
    size_t matches;
    bool
        suggests; /* comparing spellings is slow, so it waits until the name is known to be wrong */
    sw_speller speller;
    char nearest[LONGEST_NAME];
} lookup;

static void offer(lookup *search, const char *prefix, const char *key, metric candidate)
{
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "%s%s%s", prefix, *prefix != '\0' ? "." : "", key);
    if (strcmp(name, search->wanted) == 0) {
        search->found = candidate;
        search->matches++;
    }
    if (search->suggests) {
        sw_speller_offer(&search->speller, name);
    }
    if (search->speller.nearest == name) {
        memcpy(search->nearest, name, sizeof name);
        search->speller.nearest = search->nearest;
    }
}

static void offer_times(lookup *search, const char *prefix, metric times)
{
    static const struct {
        const char *name;
        metric_kind kind;
        double percent;
    } statistics[] = {{"min", METRIC_PERCENTILE, 0},
                      {"median", METRIC_PERCENTILE, 50},
                      {"mean", METRIC_MEAN, 0},
                      {"avg", METRIC_MEAN, 0},
                      {"max", METRIC_MAX, 0}};
    times.kind = METRIC_PERCENTILE;
    times.percent = search->percent;
    offer(search, prefix, search->statistic, times);
    for (size_t i = 0; i < sizeof statistics / sizeof *statistics; i++) {
        times.kind = statistics[i].kind;
        times.percent = statistics[i].percent;
        offer(search, prefix, statistics[i].name, times);
    }
}

/* A histogram goes by its own name, and by that of its summary in the JSON report. */
static void offer_histograms(lookup *search, const char *prefix, const load_field *fields,
                             const char *step)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        metric times = {.step = step, .offset = field->offset};
        times.needs_answer = strstr(field->key, "latency") != NULL;
        if (field == fields) {
            offer_times(search, prefix, times);
        }
        for (int in_ms = 0; in_ms <= 1; in_ms++) {
            char *name = alloc_printf("%s%s%s%s", prefix, *prefix != '\0' ? "." : "", field->key,
                                      in_ms ? "_ms" : "");
            times.in_ms = in_ms;
            offer_times(search, name, times);
            free(name);
        }
    }
}

static void offer_counts(lookup *search, const char *prefix, const load_field *fields, metric group)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        metric count = group;
        count.kind = field->type == FIELD_REAL ? METRIC_REAL : METRIC_COUNT;
        count.offset += field->offset;
        if (field->type == FIELD_COUNT || field->type == FIELD_REAL) {
            offer(search, prefix, field->key, count);
        }
    }
}

static void offer_actions(lookup *search, const char *prefix, const char *step)
{
    size_t offset = step != NULL ? offsetof(step_result, actions) : offsetof(load_report, actions);
    offer_counts(search, prefix, action_fields,
                 (metric){.whole = OF_PLANNED, .step = step, .offset = offset});
    offer(search, prefix, "failed", (metric){METRIC_FAILED, OF_PLANNED, .step = step});
    offer(search, prefix, "rate", (metric){METRIC_RATE, .step = step});
}

static void offer_errors(lookup *search)
{
    offer(search, "", "errors", (metric){.kind = METRIC_ERRORS, .whole = OF_SESSIONS});
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        char *key = alloc_text(load_error_text(cause));
        size_t offset = offsetof(load_report, errors) + cause * sizeof(uint64_t);
        metric count = {METRIC_COUNT, OF_SESSIONS, .offset = offset};
        bool spaced = strchr(key, ' ') != NULL;
        if (spaced) {
            offer(search, "errors", key, count);
        }
        for (char *space = strchr(key, ' '); space != NULL; space = strchr(space, ' ')) {
            *space = '_';
        }
        offer(search, "errors", key, count);
        free(key);
    }
}

static void offer_totals(lookup *search)
{
    const metric traffic = {.offset = offsetof(load_report, traffic)};
    const metric vm = {.offset = offsetof(load_report, vm)};
    offer_histograms(search, "", report_histogram_fields, NULL);
    offer_actions(search, "", NULL);
    offer_actions(search, "actions", NULL);
    offer_errors(search);
    offer_counts(search, "clients", client_fields,
                 (metric){.whole = OF_SESSIONS, .offset = offsetof(load_report, clients)});
    offer_counts(search, "", traffic_fields, traffic);
    offer_counts(search, "traffic", traffic_fields, traffic);
    offer_counts(search, "", vm_fields, vm);
    offer_counts(search, "vm", vm_fields, vm);
    offer_counts(search, "generator", generator_fields,
                 (metric){.offset = offsetof(load_report, generator)});
    offer(search, "", "inputs", (metric){METRIC_COUNT, .offset = offsetof(load_report, inputs)});
}

static void offer_step(lookup *search, const char *step)
{
    for (int in_full = 0; in_full <= 1; in_full++) {
        char *prefix = alloc_printf("%s%s", in_full ? "steps." : "", step);
        offer_histograms(search, prefix, step_histogram_fields, step);
        offer_actions(search, prefix, step);
        free(prefix);
    }
}

/* Reads "p99" or "p99.5", and "p999" as 99.9. */
static bool parse_percentile(const char *text, double *percent)
{
    if (text[0] != 'p' || !isdigit((unsigned char)text[1]) ||
        text[1 + strspn(text + 1, "0123456789.")] != '\0') {
        return false;
    }
    char *end = NULL;
    *percent = strtod(text + 1, &end);
    while (*percent > 100 && strncmp(text, "p99", 3) == 0 && strchr(text, '.') == NULL) {
        *percent /= 10;
    }
    return *end == '\0' && *percent <= 100;
}

static void find_percentile(lookup *search)
{
    for (const char *at = search->wanted; *at != '\0'; at++) {
        if ((at == search->wanted || at[-1] == '.') && parse_percentile(at, &search->percent)) {
            search->statistic = at;
            return;
        }
    }
    search->statistic = "p99";
}

static metric_whole whole_of(const metric *self)
{
    if (self->kind != METRIC_COUNT || self->step != NULL) {
        return self->whole;
    }
    switch (self->offset) {
    case offsetof(load_report, clients.peak):
        return OF_ASKED;
    case offsetof(load_report, vm.frames_late):
        return OF_FRAMES;
    case offsetof(load_report, vm.cache_hits):
    case offsetof(load_report, vm.cache_misses):
        return OF_LOOKUPS;
    default:
        return self->whole;
    }
}

static void offer_all(lookup *search, const string_list *step_names)
{
    offer_totals(search);
    for (size_t i = 0; i < step_names->count; i++) {
        if (search->suggests || strstr(search->wanted, step_names->items[i]) != NULL) {
            offer_step(search, step_names->items[i]);
        }
    }
}

bool metric_parse(metric *self, const char *name, const string_list *step_names, sw_error *error)
{
    lookup search = {.wanted = name, .speller.word = name};
    find_percentile(&search);
    offer_all(&search, step_names);
    if (search.matches == 0) {
        search.suggests = true;
        offer_all(&search, step_names);
        return sw_fail(error, "unknown metric \"%s\"; did you mean \"%s\"?", name, search.nearest);
    }
    if (search.matches > 1) {
        return sw_fail(error,
                       "\"%s\" could mean a step or the whole run; rename the step, or write "
                       "\"steps.%s\" for it",
                       name, name);
    }
    *self = search.found;
    self->whole = whole_of(self);
    return true;
}

static double read_time(const metric *self, const histogram *times)
{
    if (self->kind == METRIC_MEAN) {
        return histogram_mean(times);
    }
    return (double)(self->kind == METRIC_MAX ? times->max
                                             : histogram_percentile(times, self->percent));
}

static double read_whole(metric_whole whole, const load_report *report,
                         const action_counts *actions)
{
    switch (whole) {
    case OF_PLANNED:
        return (double)actions->planned;
    case OF_SESSIONS:
        return (double)report->clients.sessions;
    case OF_ASKED:
        return (double)report->clients.asked;
    case OF_FRAMES:
        return (double)report->vm.frames + (double)report->vm.frames_late;
    default:
        return (double)report->vm.cache_hits + (double)report->vm.cache_misses;
    }
}

static double read_number(const metric *self, const load_report *report,
                          const action_counts *actions, const void *member)
{
    switch (self->kind) {
    case METRIC_FAILED:
        return (double)actions->timed_out + (double)actions->lost + (double)actions->unsent;
    case METRIC_ERRORS:
        return (double)load_report_error_total(report);
    case METRIC_RATE:
        return load_report_per_second(report, actions->answered);
    case METRIC_REAL:
        return *(const double *)member;
    default:
        return (double)*(const uint64_t *)member;
    }
}

bool metric_read(const metric *self, const load_report *report, bool in_percent, double *value)
{
    const step_result *step = self->step != NULL ? load_report_find_step(report, self->step) : NULL;
    if (self->step != NULL && step == NULL) {
        return false;
    }
    const action_counts *actions = step != NULL ? &step->actions : &report->actions;
    const void *member = (step != NULL ? (const char *)step : (const char *)report) + self->offset;
    if (metric_is_time(self)) {
        const histogram *times = member;
        *value = read_time(self, times);
        return times->count > 0 && (actions->answered > 0 || !self->needs_answer);
    }
    *value = read_number(self, report, actions, member);
    if (!in_percent && self->whole != OF_PLANNED && self->kind != METRIC_RATE) {
        return true;
    }
    double whole = read_whole(in_percent ? self->whole : OF_PLANNED, report, actions);
    if (in_percent && whole > 0) {
        *value = 100 * *value / whole;
    }
    return whole > 0;
}
