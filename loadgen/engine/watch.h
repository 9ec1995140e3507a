/* A worker's watch on itself, which tells whether it, and not the server, was the limit. It judges
 * only how late the worker did its own work, so no server can get it blamed by being slow.
 * docs/metrics.md gives the rules. Times are microseconds. */
#ifndef LOADGEN_ENGINE_WATCH_H
#define LOADGEN_ENGINE_WATCH_H

#include "reports/load_report.h"

/* Running totals. */
typedef struct {
    uint64_t cpu, frames, frames_missed;
} effort;

/* Start from a zeroed one. */
typedef struct {
    uint64_t worst_lag; /* since the last beat */
    uint64_t watched;   /* the time that the beats cover */
    uint64_t behind;    /* of which it ran late */
    uint64_t stalled;   /* of which it ran very late */
    uint64_t longest_lag;

    /* The time so far in which actions were planned, and the totals at its two ends. */
    uint64_t active;
    effort before, after;

    bool flat_out;   /* clients send as fast as they are answered, so its speed sets the rate */
    bool overflowed; /* it left planned work undone */
    bool out_of_memory;
} watch;

/* Some work was started this long after it was due. */
static inline void watch_note_lag(watch *self, uint64_t lag)
{
    self->worst_lag = lag > self->worst_lag ? lag : self->worst_lag;
}

/* The totals of this process and its report, as of now. */
effort watch_effort(const load_report *report);

/* Closes a stretch of time, and records its worst lag. */
void watch_beat(watch *self, uint64_t stretch, generator_watch *result);

bool watch_is_saturated(const watch *self);

/* Sets `saturated`, `reason` and `busiest`. */
void watch_judge(const watch *self, generator_watch *result);

#endif
