#include "loadgen/threshold.h"

#include "loadgen/metric.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A percentile or a share swings wildly over a run's first few samples. */
#define DEFAULT_GRACE (3 * SECOND)

enum { BELOW = 1, EQUAL = 2, ABOVE = 4 };

struct threshold {
    char *text;
    char *step; /* the copy that `metric` points to */
    metric metric;
    unsigned allowed; /* where the value may lie, against the limit */
    double limit;
    bool in_percent;
    bool aborts;
    uint64_t grace;
};

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && isblank((unsigned char)end[-1]); end--) {
        end[-1] = '\0';
    }
    return text;
}

/* Cuts the text at its last comparison, since a step's name may hold one, and returns the rest. */
static char *cut_comparison(char *text, unsigned *allowed)
{
    static const struct {
        const char *sign;
        unsigned allowed;
    } comparisons[] = {{"<=", BELOW | EQUAL}, {">=", ABOVE | EQUAL}, {"==", EQUAL},
                       {"!=", BELOW | ABOVE}, {"<", BELOW},          {">", ABOVE},
                       {"=", EQUAL}};
    for (size_t end = strlen(text); end > 0; end--) {
        for (size_t i = 0; i < sizeof comparisons / sizeof *comparisons; i++) {
            size_t length = strlen(comparisons[i].sign);
            if (length <= end && strncmp(text + end - length, comparisons[i].sign, length) == 0) {
                *allowed = comparisons[i].allowed;
                text[end - length] = '\0';
                return text + end;
            }
        }
    }
    return NULL;
}

static bool parse_abort(threshold *self, char *text, sw_error *error)
{
    const char *word = "after";
    self->aborts = true;
    text = trim(text);
    if (self->allowed & ABOVE) {
        return sw_fail(error, "only an upper limit can abort, since a lower one may yet be met");
    }
    if (*text == '\0') {
        bool only_rises = !self->in_percent && self->metric.kind >= METRIC_MAX &&
                          self->metric.kind <= METRIC_ERRORS;
        self->grace = only_rises ? 0 : DEFAULT_GRACE;
        return true;
    }
    return strncmp(text, word, strlen(word)) == 0
               ? duration_parse(trim(text + strlen(word)), &self->grace, error)
               : sw_fail(error, "write \"abort\" or, for example, \"abort after 10s\"");
}

static bool parse_time(threshold *self, double number, const char *unit, sw_error *error)
{
    if (*unit == '\0' && (number == 0 || self->metric.in_ms)) {
        self->limit = round(number * MILLISECOND);
        return true;
    }
    char *text = alloc_printf("%f%s", number, unit);
    uint64_t time = 0;
    bool valid = *unit != '\0' && duration_parse(text, &time, NULL);
    free(text);
    self->limit = (double)time;
    return valid || sw_fail(error, "a time needs a unit: us, ms, s or m, as in 50ms");
}

static bool parse_limit(threshold *self, char *text, sw_error *error)
{
    size_t digits = strspn(text, "0123456789.");
    char *end = NULL;
    double number = strtod(text, &end);
    if (digits == 0 || end != text + digits) {
        return sw_fail(error, "a number must follow the comparison");
    }
    const char *unit = trim(end);
    if (metric_is_time(&self->metric)) {
        return parse_time(self, number, unit, error);
    }
    self->limit = number;
    self->in_percent = strcmp(unit, "%") == 0 && self->metric.whole != OF_NOTHING;
    return *unit == '\0' || self->in_percent ||
           (strcmp(unit, "/s") == 0 && self->metric.kind == METRIC_RATE) ||
           sw_fail(error, "this metric takes a plain number%s, not \"%s\"",
                   self->metric.whole != OF_NOTHING ? " or a percentage" : "", unit);
}

static bool parse(threshold *self, char *text, const string_list *step_names, sw_error *error)
{
    const char *word = "abort";
    char *limit = cut_comparison(text, &self->allowed);
    if (limit == NULL) {
        return sw_fail(error, "expected a metric, a comparison and a limit, as in p99<50ms");
    }
    char *tail = strstr(limit, word);
    if (tail != NULL) {
        *tail = '\0';
    }
    return metric_parse(&self->metric, trim(text), step_names, error) &&
           parse_limit(self, trim(limit), error) &&
           (tail == NULL || parse_abort(self, tail + strlen(word), error));
}

bool threshold_set_add(threshold_set *set, const char *text, const string_list *step_names,
                       sw_error *error)
{
    for (size_t i = 0; i < set->count; i++) {
        if (strcmp(set->items[i].text, text) == 0) {
            return true;
        }
    }
    if (set->count == THRESHOLD_MAX_COUNT || strlen(text) > THRESHOLD_MAX_LENGTH) {
        return sw_fail(error, "there may be %d thresholds, of up to %d characters each",
                       THRESHOLD_MAX_COUNT, THRESHOLD_MAX_LENGTH);
    }
    threshold parsed = {0};
    sw_error cause;
    char *scratch = alloc_text(text);
    bool valid = parse(&parsed, scratch, step_names, &cause);
    free(scratch);
    if (!valid) {
        return sw_fail(error, "threshold \"%s\": %s", text, cause.message);
    }
    parsed.text = alloc_text(text);
    parsed.metric.step = parsed.step = alloc_text(parsed.metric.step);
    set->items = alloc_grow(set->items, set->count, sizeof *set->items);
    set->items[set->count++] = parsed;
    return true;
}

void threshold_set_free(threshold_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        free(set->items[i].text);
        free(set->items[i].step);
    }
    free(set->items);
    *set = (threshold_set){0};
}

static bool allows(const threshold *self, double value)
{
    unsigned side = value < self->limit ? BELOW : value > self->limit ? ABOVE : EQUAL;
    return self->allowed & side;
}

static char *describe(const threshold *self, double value)
{
    if (metric_is_time(&self->metric)) {
        return alloc_printf("%.10g ms", round(value) / MILLISECOND);
    }
    if (self->in_percent) {
        return alloc_printf("%.4g%%", value);
    }
    return alloc_printf(self->metric.kind >= METRIC_RATE ? "%.2f" : "%.0f", value);
}

void threshold_set_judge(const threshold_set *set, load_report *report)
{
    load_report_clear_verdict(report);
    for (size_t i = 0; i < set->count; i++) {
        const threshold *self = &set->items[i];
        double value = 0;
        bool sampled = metric_read(&self->metric, report, self->in_percent, &value);
        report->thresholds = alloc_grow(report->thresholds, i, sizeof *report->thresholds);
        report->thresholds[report->threshold_count++] = (threshold_result){
            .text = alloc_text(self->text),
            .seen = sampled ? describe(self, value) : alloc_text("no samples"),
            .passed = sampled && allows(self, value),
        };
    }
}

const char *threshold_set_abort(const threshold_set *set, const load_report *report,
                                uint64_t elapsed)
{
    for (size_t i = 0; i < set->count; i++) {
        const threshold *self = &set->items[i];
        /* Waits that are past the limit are cause enough, though no answer has come yet. */
        metric so_far = self->metric;
        so_far.needs_answer = false;
        double value = 0;
        if (self->aborts && elapsed >= self->grace &&
            metric_read(&so_far, report, self->in_percent, &value) && value >= self->limit &&
            !allows(self, value)) {
            return self->text;
        }
    }
    return NULL;
}
