/* The numbers in a load report that a threshold can name. docs/scenarios.md lists them. */
#ifndef LOADGEN_METRIC_H
#define LOADGEN_METRIC_H

#include "reports/load_report.h"

typedef enum {
    METRIC_PERCENTILE, /* these three are times, in microseconds */
    METRIC_MEAN,
    METRIC_MAX,
    METRIC_COUNT,
    METRIC_FAILED, /* actions that got no answer */
    METRIC_ERRORS,
    METRIC_RATE,
    METRIC_REAL
} metric_kind;

/* What a count is a share of, when it is given in percent. */
typedef enum { OF_NOTHING, OF_PLANNED, OF_SESSIONS, OF_ASKED, OF_FRAMES, OF_LOOKUPS } metric_whole;

typedef struct {
    metric_kind kind;
    metric_whole whole;
    const char *step; /* NULL for the whole run */
    size_t offset;    /* of the member, in the step_result or load_report */
    double percent;
    bool needs_answer; /* it has no value unless an action was answered */
    bool in_ms;        /* its name ends in _ms, so a limit needs no unit */
} metric;

/* The result points into `step_names`. A failure gives the nearest spelling. */
bool metric_parse(metric *self, const char *name, const string_list *step_names, sw_error *error);

static inline bool metric_is_time(const metric *self)
{
    return self->kind <= METRIC_MAX;
}

/* False with no samples. */
bool metric_read(const metric *self, const load_report *report, bool in_percent, double *value);

#endif
