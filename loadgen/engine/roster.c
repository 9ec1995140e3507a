#include "loadgen/engine/roster.h"

#include "loadgen/engine/actions.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/timeline.h"
#include "support/alloc.h"

#include <stdlib.h>

static uint64_t client_number(const worker *self, uint64_t nth)
{
    return self->job->part + nth * self->job->parts;
}

static uint64_t first_start(const worker *self, uint64_t nth)
{
    plan_span span;
    return plan_next_span(self->plan, client_number(self, nth), 0, &span) ? span.start : PLAN_NEVER;
}

static void schedule_launch(worker *self)
{
    self->next_launch = timeline_time(self, first_start(self, self->launched));
}

void roster_init(worker *self)
{
    self->room = (uint32_t)plan_share(self->plan->room, self->job->part, self->job->parts);
    self->members = alloc_array(self->room, sizeof *self->members);
    self->vacant = alloc_array(self->room, sizeof *self->vacant);
    self->sampled = self->job->samples_screen ? &self->members[0] : NULL;
    schedule_launch(self);
}

/* How many of the worker's clients have their first start before the run's end. */
static uint64_t count_planned(const worker *self)
{
    uint64_t low = self->launched;
    uint64_t high = plan_share(self->plan->clients, self->job->part, self->job->parts);
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (first_start(self, middle) < self->end) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void account_for_unlaunched(worker *self)
{
    uint64_t planned = count_planned(self);
    self->watch.overflowed |= planned > self->launched && !self->stopping;
    if (self->plan->open) {
        self->report->clients.dropped += planned - self->launched;
        return;
    }
    for (uint64_t nth = self->launched; nth < planned && self->plan->rate > 0; nth++) {
        member unstarted = {.worker = self, .number = client_number(self, nth)};
        uint64_t ordinal = 0;
        action_miss_before(&unstarted, &ordinal, self->end);
    }
}

void roster_close(worker *self)
{
    /* A set-up that is still unfinished has had its time, unless it is we who fell behind. */
    bool had_time = !self->stopping && !watch_is_saturated(&self->watch);
    for (uint32_t slot = 0; slot < self->used; slot++) {
        member *each = &self->members[slot];
        if (each->opening && had_time) {
            member_fail(each, LOAD_ERROR_TIMED_OUT);
        }
        member_stop(each);
    }
    account_for_unlaunched(self);
    free(self->members);
    free(self->vacant);
}

/* A stop at the plan's end needs no timer: the run ends for all at once. */
static void schedule_call(member *self)
{
    const worker *host = self->worker;
    uint64_t stop = self->span.stop < host->plan->end ? self->span.stop : PLAN_NEVER;
    uint64_t moment = self->phase == PHASE_ABSENT ? self->span.start : earlier(stop, self->storm);
    member_set_timer(self, TIMER_ROSTER, timeline_time(host, moment));
}

static void start(member *self)
{
    member_start(self);
    schedule_call(self);
}

/* NULL when the room is full. */
static member *take_slot(worker *self)
{
    if (self->vacant_count > 0) {
        return &self->members[self->vacant[--self->vacant_count]];
    }
    if (self->used == self->room) {
        return NULL;
    }
    self->members[self->used] = (member){.worker = self, .slot = self->used};
    return &self->members[self->used++];
}

/* NULL for a client that takes no part. */
static const population *population_of(const worker *self, uint64_t number)
{
    const scenario *script = self->job->walk.scenario;
    if (!self->job->warms_caches) {
        return scenario_population(script, number);
    }
    return script->populations[number].warm_cache ? &script->populations[number] : NULL;
}

void roster_launch(worker *self)
{
    uint64_t number = client_number(self, self->launched);
    plan_span span;
    if (!plan_next_span(self->plan, number, 0, &span) || span.start >= self->end ||
        timeline_moment(self) >= self->end + GRACE) {
        self->next_launch = SW_NEVER;
        return;
    }
    self->launched++;
    schedule_launch(self);
    const population *kind = population_of(self, number);
    member *newcomer = kind != NULL ? take_slot(self) : NULL;
    if (newcomer == NULL) {
        self->report->clients.dropped++;
        return;
    }
    newcomer->number = number;
    newcomer->span = span;
    newcomer->population = kind;
    start(newcomer);
    member_end_turn(newcomer);
}

void roster_release(worker *self)
{
    schedule_launch(self);
    for (member *each = self->members; each < self->members + self->used; each++) {
        schedule_call(each);
        if (each->phase != PHASE_ABSENT) {
            self->driver->resume(each);
        }
    }
}

static void leave(member *self)
{
    worker *host = self->worker;
    member_stop(self);
    if (host->plan->open) {
        host->vacant[host->vacant_count++] = self->slot;
        self->span.start = PLAN_NEVER;
    } else if (!plan_next_span(host->plan, self->number, self->span.stop, &self->span)) {
        self->span.start = PLAN_NEVER;
    }
    schedule_call(self);
}

static void weather_storm(member *self)
{
    worker *host = self->worker;
    self->called = false;
    self->storm = plan_next_storm(host->plan, self->number, self->storm + 1);
    if (link_is_connected(self)) {
        link_hang_up(self);
        host->driver->cut_off(self, false);
        link_connect_soon(self);
    }
    schedule_call(self);
}

void roster_call(member *self)
{
    if (self->phase != PHASE_ABSENT) {
        self->called = true;
    } else if (self->span.start < self->worker->end) {
        start(self);
    }
}

void roster_attend(member *self)
{
    const worker *host = self->worker;
    bool over = self->called && timeline_moment(host) >= self->span.stop;
    if (over || (host->plan->open && self->phase == PHASE_ENDED)) {
        /* One that is stopped as soon as it is started still gets as far as a connection. */
        if (self->phase != PHASE_CONNECTING && !host->driver->is_busy(self)) {
            leave(self);
        }
    } else if (self->called && !host->driver->is_awaiting(self)) {
        weather_storm(self);
    }
}

void roster_finish(member *self)
{
    worker *host = self->worker;
    host->report->clients.finished++;
    if (host->plan->open) {
        self->span.stop = timeline_moment(host);
        self->called = true;
    }
}

bool roster_is_busy(const worker *self)
{
    if (self->in_flight > 0) {
        return true;
    }
    if (!self->stopping && (self->opening > 0 || self->next_launch != SW_NEVER)) {
        return true;
    }
    for (const member *each = self->members; each < self->members + self->used; each++) {
        if (each->phase != PHASE_ABSENT && self->driver->is_busy(each)) {
            return true;
        }
    }
    return false;
}
