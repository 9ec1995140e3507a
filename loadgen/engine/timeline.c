#include "loadgen/engine/timeline.h"

#include "loadgen/engine/frames.h"
#include "loadgen/engine/readiness.h"
#include "loadgen/engine/roster.h"
#include "support/interrupt.h"

/* A lost SYN is sent again after a second, which a short timeout for actions must not forbid. */
#define LEAST_PATIENCE (3 * SECOND)
#define LONGEST_HOLD (30 * SECOND)
#define HOLD_PER_CLIENT UINT64_C(300)

/* Time for every worker to see the release on one of its beats. */
#define RELEASE_NOTICE (30 * MILLISECOND)

/* How long to go on after a first failure, while no connection at all has been made. */
#define REACH_LIMIT (500 * MILLISECOND)

/* How long frames must have been left out without a break before steps are put off too. */
#define LASTING_OVERLOAD SECOND

uint64_t timeline_patience(const load_plan *plan)
{
    return later(plan->timeout, LEAST_PATIENCE);
}

static uint64_t hold_limit(const worker_job *job)
{
    const load_plan *plan = job->walk.plan;
    if (plan->rate == 0 || plan->open) {
        return 0;
    }
    uint64_t clients = plan_share(plan->clients, 0, job->parts) * job->workers;
    return earlier(timeline_patience(plan), LONGEST_HOLD) + GRACE + clients * HOLD_PER_CLIENT;
}

static uint64_t drain_limit(const worker_job *job)
{
    const scenario *script = job->walk.scenario;
    uint64_t timeout = timeline_patience(job->walk.plan);
    for (size_t i = 0; i < script->step_count; i++) {
        timeout = later(timeout, script->steps[i].timeout);
    }
    return GRACE + timeout;
}

uint64_t timeline_limit(const worker_job *job)
{
    return job->walk.plan->end + hold_limit(job) + RELEASE_NOTICE + drain_limit(job);
}

void timeline_init(worker *self)
{
    self->origin = self->job->start;
    self->end = self->plan->end;
    self->holding = hold_limit(self->job) > 0;
    self->deadline = self->holding ? SW_NEVER : self->origin + self->end + drain_limit(self->job);
    self->watch.before = self->watch.after = watch_effort(self->report);
}

void timeline_stop(worker *self)
{
    if (!self->stopping) {
        self->stopping = true;
        self->end = earlier(self->end, timeline_moment(self));
        self->deadline = earlier(self->deadline, self->now + STOP_LIMIT);
    }
}

static bool has_arrived(worker *self)
{
    if (self->opening > 0 || self->next_launch != SW_NEVER) {
        return false;
    }
    self->all_opened = self->all_opened != 0 ? self->all_opened : self->now;
    return readiness_all_quiet(self);
}

static void release(worker *self, uint64_t time)
{
    self->holding = false;
    self->origin = time - self->plan->ramp;
    self->deadline = self->origin + self->end + drain_limit(self->job);
    self->watch.before = self->watch.after = watch_effort(self->report);
    roster_release(self);
}

static void hold(worker *self)
{
    board *shared = self->job->board;
    uint64_t ramp_end = self->origin + self->plan->ramp;
    if (self->now < ramp_end) {
        return;
    }
    if (!self->arrived && has_arrived(self)) {
        self->arrived = true;
        shared->arrived++;
    }
    bool all_here = shared->arrived == self->job->workers && shared->peak > 0;
    if (all_here || self->now >= ramp_end + hold_limit(self->job)) {
        board_propose_release(shared, self->now + RELEASE_NOTICE);
    }
    uint64_t time = shared->release;
    if (time > self->now) {
        self->next_beat = earlier(self->next_beat, time);
    } else if (time != 0) {
        release(self, time);
    }
}

static bool is_out_of_reach(const worker *self)
{
    return self->first_failure != 0 && self->job->board->peak == 0 &&
           self->now >= self->first_failure + REACH_LIMIT;
}

/* A run that is too much for the worker says nothing of latency, but can still show whether the
 * server holds all of the clients. */
static void put_ramp_first(worker *self)
{
    if (!frames_are_behind(self)) {
        self->kept_up = self->now;
    }
    bool ramping = timeline_moment(self) < self->plan->ramp || self->next_launch <= self->now ||
                   (self->putting_off && self->opening > 0);
    self->putting_off = ramping && !self->plan->open && !self->holding &&
                        self->now >= self->kept_up + LASTING_OVERLOAD;
    self->watch.overflowed |= self->putting_off;
}

void timeline_advance(worker *self)
{
    put_ramp_first(self);
    if (self->job->board->stop || interrupt_requested() || is_out_of_reach(self)) {
        timeline_stop(self);
    }
    if (self->holding && !self->stopping) {
        hold(self);
    }
    bool over = self->stopping || (!self->holding && timeline_moment(self) >= self->end);
    self->done = self->now >= self->deadline || (over && !roster_is_busy(self));
}
