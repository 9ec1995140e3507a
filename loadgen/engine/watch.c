#include "loadgen/engine/watch.h"

#include "support/alloc.h"
#include "support/clock.h"
#include "support/machine.h"

#include <math.h>
#include <stdlib.h>

/* A busy machine keeps a process waiting for some milliseconds at a time, and now and then for a
 * hundred. The limits lie above that. */
#define BEHIND_LAG (25 * MILLISECOND)
#define BEHIND_SHARE 0.25
#define STALL_LAG (250 * MILLISECOND)
#define STALL_SHARE 0.01
#define FATAL_LAG SECOND
#define MISSED_FRAME_SHARE 0.1
#define FULL_CPU_SHARE 0.9

/* A share of less time or fewer frames than this says nothing. */
#define LEAST_TIME (500 * MILLISECOND)
#define LEAST_FRAMES 30

void watch_beat(watch *self, uint64_t stretch, generator_watch *result)
{
    uint64_t lag = self->worst_lag;
    histogram_record(&result->lag, lag);
    self->watched += stretch;
    self->behind += lag >= BEHIND_LAG ? stretch : 0;
    self->stalled += lag >= STALL_LAG ? stretch : 0;
    self->longest_lag = lag > self->longest_lag ? lag : self->longest_lag;
    self->worst_lag = 0;
}

effort watch_effort(const load_report *report)
{
    return (effort){machine_cpu_used(), report->vm.frames, report->vm.frames_late};
}

static double share(uint64_t part, uint64_t whole, uint64_t least_whole)
{
    return (double)part / (double)(whole > least_whole ? whole : least_whole);
}

static char *find_reason(const watch *self)
{
    if (self->out_of_memory) {
        return alloc_text("The clients took nearly all free memory, so the run was cut short.");
    }
    uint64_t frames_run = self->after.frames - self->before.frames;
    uint64_t frames_missed = self->after.frames_missed - self->before.frames_missed;
    double missed = share(frames_missed, frames_run + frames_missed, LEAST_FRAMES);
    double behind = share(self->behind, self->watched, LEAST_TIME);
    double cpu = share(self->after.cpu - self->before.cpu, self->active, LEAST_TIME);
    if (self->longest_lag >= FATAL_LAG || share(self->stalled, self->watched, 1) >= STALL_SHARE) {
        return alloc_printf("A worker fell as much as %.2f s behind its schedule.",
                            (double)self->longest_lag / SECOND);
    }
    if (missed >= MISSED_FRAME_SHARE) {
        return alloc_printf("A worker had no time for %.0f%% of its clients' frames.",
                            100 * missed);
    }
    if (behind >= BEHIND_SHARE) {
        return alloc_printf("A worker ran over %d ms late for %.0f%% of the time.",
                            (int)(BEHIND_LAG / MILLISECOND), 100 * behind);
    }
    if (self->flat_out && cpu >= FULL_CPU_SHARE) {
        return alloc_printf("A worker used %.0f%% of a core, so the rate is its own limit.",
                            100 * fmin(cpu, 1));
    }
    return self->overflowed ? alloc_text("A worker could not start all that was planned.") : NULL;
}

bool watch_is_saturated(const watch *self)
{
    char *reason = find_reason(self);
    bool found = reason != NULL;
    free(reason);
    return found;
}

void watch_judge(const watch *self, generator_watch *result)
{
    free(result->reason);
    result->reason = find_reason(self);
    result->saturated = result->reason != NULL;
    result->busiest = fmin(share(self->after.cpu - self->before.cpu, self->active, 1), 1);
}
