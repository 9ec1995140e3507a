/* How a worker's plan maps to the clock, and when its run is over.
 *
 * A plan with a rate is held at the end of its ramp until the clients of all workers are ready.
 * Otherwise the first actions would be charged with the time that set-up takes, and with our own
 * wait to be sure that it is over. */
#ifndef LOADGEN_ENGINE_TIMELINE_H
#define LOADGEN_ENGINE_TIMELINE_H

#include "loadgen/engine/state.h"

/* The longest that a run goes on after a request to stop. */
#define STOP_LIMIT SECOND

/* How long a connection attempt may take, and then its set-up. */
uint64_t timeline_patience(const load_plan *plan);

/* The longest that a job takes. */
uint64_t timeline_limit(const worker_job *job);

void timeline_init(worker *self);

/* Moves the run on: holds, releases, stops and ends it. Call it on each beat. */
void timeline_advance(worker *self);

/* Plans nothing more, and waits a little for the last answers. */
void timeline_stop(worker *self);

static inline uint64_t timeline_moment(const worker *self)
{
    uint64_t moment = elapsed(self->origin, self->now);
    return self->holding ? earlier(moment, self->plan->ramp) : moment;
}

/* The time of a moment; SW_NEVER for PLAN_NEVER, and for one that lies beyond a hold. */
static inline uint64_t timeline_time(const worker *self, uint64_t moment)
{
    bool unknown = moment == PLAN_NEVER || (self->holding && moment > self->plan->ramp);
    return unknown ? SW_NEVER : self->origin + moment;
}

/* The moment under which the series files what happens now. The wait for the last answers goes
 * into the last interval, where it cannot pass for a second of low load. */
static inline uint64_t timeline_series_moment(const worker *self)
{
    return earlier(timeline_moment(self), elapsed(1, self->end));
}

#endif
