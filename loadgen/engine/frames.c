#include "loadgen/engine/frames.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/readiness.h"
#include "support/alloc.h"

#include <stdlib.h>

/* Places in the period are multiples of this, so that one wake-up serves many frames. */
#define GRAIN UINT64_C(500)

/* 2^32 over the golden ratio, whose multiples fill a circle evenly however many there are. */
#define GOLDEN_STEP UINT32_C(0x9E3779B9)

/* For each population, at the lowest frame rate. */
enum { PLACES = SECOND / GRAIN };

enum { SQUADS_OF_A_SIZE = 256, SQUAD_DOUBLINGS = 4 };

struct troop {
    uint32_t *slots;
    uint32_t count;
    uint32_t waiting; /* the first this many have yet to get the frame that is due */
    uint32_t period;
};

void frames_init(worker *self)
{
    self->troops =
        alloc_array(self->job->walk.scenario->population_count * PLACES, sizeof *self->troops);
}

void frames_free(worker *self)
{
    for (uint32_t id = 0; id < self->frames.capacity; id++) {
        free(self->troops[id].slots);
    }
    free(self->troops);
    timers_free(&self->frames);
}

/* Clients in neighbouring slots lie together in memory, and run faster one after the other, so they
 * share a place as a squad. Squads grow with the slot, which keeps a small crowd evenly spread. */
static uint32_t squad_of(uint32_t slot)
{
    uint32_t doublings = 0;
    while (doublings < SQUAD_DOUBLINGS && slot >> doublings >= 2 * SQUADS_OF_A_SIZE) {
        doublings++;
    }
    return (slot >> doublings) + doublings * SQUADS_OF_A_SIZE;
}

uint64_t frames_offset(uint32_t slot, uint64_t part, uint64_t parts, uint64_t period)
{
    uint64_t turn = (uint32_t)((squad_of(slot) * parts + part) * GOLDEN_STEP);
    return (turn * period >> 32) / GRAIN * GRAIN;
}

static void join(member *self)
{
    worker *host = self->worker;
    uint64_t period = SECOND / self->population->frame_rate;
    uint64_t offset = frames_offset(self->slot, host->job->part, host->job->parts, period);
    uint64_t kind = (uint64_t)(self->population - host->job->walk.scenario->populations);
    self->frame.troop = (uint32_t)(kind * PLACES + offset / GRAIN);
    self->frame.due = host->now + period - (host->now + period - offset) % period;

    troop *own = &host->troops[self->frame.troop];
    if (own->count == 0) {
        own->period = (uint32_t)period;
        timers_set(&host->frames, self->frame.troop, self->frame.due);
    }
    own->slots = alloc_grow(own->slots, own->count, sizeof *own->slots);
    self->frame.index = own->count;
    own->slots[own->count++] = self->slot;
}

static void move(worker *host, troop *own, uint32_t from, uint32_t to)
{
    if (from != to) {
        own->slots[to] = own->slots[from];
        host->members[own->slots[to]].frame.index = to;
    }
}

static void leave(member *self)
{
    worker *host = self->worker;
    troop *own = &host->troops[self->frame.troop];
    uint32_t gap = self->frame.index;
    if (gap < own->waiting) {
        move(host, own, --own->waiting, gap);
        gap = own->waiting;
    }
    move(host, own, --own->count, gap);
    if (own->count == 0) {
        timers_set(&host->frames, self->frame.troop, SW_NEVER);
    }
    self->frame.due = 0;
}

static void want_frames_from(member *self, uint64_t time)
{
    self->frame.wanted = time;
    bool now = time <= self->worker->now;
    if (now && self->frame.due == 0) {
        join(self);
    } else if (!now && self->frame.due != 0) {
        leave(self);
    }
    member_set_timer(self, TIMER_WAKE, now ? SW_NEVER : time);
}

void frames_schedule(member *self)
{
    uint64_t wanted = sw_client_wants_frames(self->client) ? 0 : sw_client_deadline(self->client);
    if (wanted != self->frame.wanted) {
        want_frames_from(self, wanted);
    }
}

void frames_stop(member *self)
{
    want_frames_from(self, SW_NEVER);
}

void frames_wake(member *self)
{
    want_frames_from(self, self->frame.wanted);
}

/* Each step needs what the one before it fetched. */
static void prefetch_ahead(const worker *host, const troop *own)
{
    const uint32_t *next = own->slots + own->waiting;
    if (own->waiting >= 4) {
        member_prefetch(&host->members[next[-4]]);
    }
    if (own->waiting >= 3) {
        sw_client_prefetch(host->members[next[-3]].client, SW_PREFETCH_STATE);
    }
    if (own->waiting >= 2) {
        sw_client_prefetch(host->members[next[-2]].client, SW_PREFETCH_BANKS);
        sw_client_prefetch(host->members[next[-2]].client, SW_PREFETCH_CODE);
    }
    if (own->waiting >= 1) {
        sw_client_prefetch(host->members[next[-1]].client, SW_PREFETCH_DATA);
    }
}

static uint64_t periods_between(uint64_t from, uint64_t to, uint64_t period)
{
    return to - from < period ? 0 : (to - from) / period;
}

static void run(member *self, uint64_t period)
{
    worker *host = self->worker;
    uint64_t missed = periods_between(self->frame.due, host->now, period);
    self->frame.due += (missed + 1) * period;
    sw_client_frame(self->client, host->now);
    if (missed > 0 && sw_client_counters(self->client).frames != self->counted.frames) {
        host->report->vm.frames_late += missed;
    }
    if (self->phase == PHASE_SETTING_UP) {
        readiness_observe(self, NULL);
    }
    host->driver->turned(self);
}

member *frames_run_next(worker *self)
{
    timer first = timers_first(&self->frames);
    troop *own = &self->troops[first.id];
    own->waiting = own->waiting != 0 ? own->waiting : own->count;
    member *next = &self->members[own->slots[--own->waiting]];
    if (own->waiting == 0) {
        uint64_t missed = periods_between(first.due, self->now, own->period);
        timers_set(&self->frames, first.id, first.due + (missed + 1) * own->period);
    }
    prefetch_ahead(self, own);

    /* One that has only just joined a troop that is running late. */
    if (next->frame.due > self->now) {
        return NULL;
    }
    run(next, own->period);
    return next;
}

bool frames_are_behind(const worker *self)
{
    return elapsed(timers_first(&self->frames).due, self->now) >= SECOND / SW_FRAMES_PER_SECOND;
}
