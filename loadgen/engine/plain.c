/* The driver for a run with no scenario. An action is one key event, and its answer is the server's
 * next packet, first in, first out. The schedule does not wait for answers. */
#include "loadgen/engine/actions.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/timeline.h"
#include "support/alloc.h"

#include <stdlib.h>

enum { KEY = ' ', MAX_IN_FLIGHT = 1 << 21 };

typedef struct {
    action *ring; /* those in flight */
    uint32_t first, count, capacity;
    bool expiring;    /* TIMER_EXPIRE is set */
    action only;      /* the ring, as long as one place is enough */
    uint64_t owed;    /* answers yet to come to actions that timed out, which are no one's */
    uint64_t ordinal; /* of its next action, under a rate */
    uint64_t resumed; /* the time from which it could act */
} course;

static void ring_push(course *own, action sent)
{
    if (own->count == own->capacity) {
        action *larger = alloc_array(2 * (size_t)own->capacity, sizeof *larger);
        for (uint32_t i = 0; i < own->count; i++) {
            larger[i] = own->ring[(own->first + i) & (own->capacity - 1)];
        }
        if (own->ring != &own->only) {
            free(own->ring);
        }
        own->ring = larger;
        own->first = 0;
        own->capacity *= 2;
    }
    own->ring[(own->first + own->count++) & (own->capacity - 1)] = sent;
}

static void settle_oldest(member *self, action_outcome outcome)
{
    course *own = self->course;
    action_settle(self->worker, LOAD_NO_STEP, own->ring[own->first], outcome, self->worker->now);
    own->first = (own->first + 1) & (own->capacity - 1);
    own->count--;
}

static uint64_t oldest_deadline(const member *self)
{
    const course *own = self->course;
    const worker *host = self->worker;
    return own->count > 0 ? timeline_time(host, own->ring[own->first].sent + host->plan->timeout)
                          : SW_NEVER;
}

static void watch_oldest(member *self)
{
    course *own = self->course;
    own->expiring = own->count > 0;
    member_set_timer(self, TIMER_EXPIRE, oldest_deadline(self));
}

static void press_key(member *self, uint64_t planned)
{
    course *own = self->course;
    worker *host = self->worker;
    ring_push(own, action_send(host, LOAD_NO_STEP, planned));
    sw_client_key(self->client, KEY, true, host->now);

    /* An answer leaves the timer as it is, so that a round trip does not touch the heap. */
    if (!own->expiring) {
        watch_oldest(self);
    }
}

static bool can_act(const member *self)
{
    return self->phase == PHASE_READY && !self->worker->holding &&
           sw_client_state(self->client) == SW_CLIENT_CONNECTED;
}

/* PLAN_NEVER if there is no rate, or no further action. */
static uint64_t next_planned(const member *self)
{
    const course *own = self->course;
    const load_plan *plan = self->worker->plan;
    return plan->rate > 0 ? plan_action_time(plan, self->number, own->ordinal) : PLAN_NEVER;
}

/* An action waits for a member that is not ready, up to the timeout. The misses are counted once a
 * second at most, since a high rate would otherwise keep the loop busy with them. */
static void schedule(member *self)
{
    const course *own = self->course;
    const worker *host = self->worker;
    uint64_t planned = next_planned(self);
    uint64_t due = SW_NEVER;
    if (!host->holding && action_is_in_time(self, planned)) {
        uint64_t time = timeline_time(host, planned);
        due = can_act(self) ? later(time, own->resumed)
                            : later(time + host->plan->timeout, host->now + SECOND);
    }
    member_set_timer(self, TIMER_ACT, due);
}

static void miss_expired(member *self)
{
    course *own = self->course;
    if (self->worker->plan->rate > 0 && !self->worker->holding) {
        action_miss_before(self, &own->ordinal, action_expiry(self));
    }
}

static void plain_turned(member *self)
{
    const course *own = self->course;
    const worker *host = self->worker;
    if (host->plan->rate == PLAN_RATE_MAX && own->count == 0 && can_act(self) &&
        timeline_moment(host) < host->end) {
        press_key(self, timeline_moment(host));
    }
}

static void plain_act(member *self)
{
    course *own = self->course;
    worker *host = self->worker;
    uint64_t planned = next_planned(self);
    if (!can_act(self)) {
        miss_expired(self);
    } else if (host->plan->rate == PLAN_RATE_MAX) {
        plain_turned(self);
    } else if (action_is_in_time(self, planned)) {
        own->ordinal++;
        if (host->in_flight < MAX_IN_FLIGHT) {
            press_key(self, planned);
        } else {
            host->watch.overflowed = true;
            action_miss(host, LOAD_NO_STEP, 1, planned);
        }
    }
    schedule(self);
}

static void plain_resume(member *self)
{
    course *own = self->course;
    const worker *host = self->worker;
    own->resumed = host->now;
    miss_expired(self);
    schedule(self);
    if (host->plan->rate == PLAN_RATE_MAX && can_act(self)) {
        member_set_timer(self, TIMER_ACT, host->now);
    }
}

static void plain_heard(member *self, const sw_packet *packet)
{
    (void)packet;
    course *own = self->course;
    worker *host = self->worker;
    if (own->owed > 0) {
        own->owed--;
    } else if (own->count > 0) {
        settle_oldest(self, ACTION_ANSWERED);
    } else if (!host->holding) {
        host->report->unasked++;
    }
}

static void plain_expire(member *self)
{
    course *own = self->course;
    if (oldest_deadline(self) <= self->worker->now) {
        link_catch_up(self);
    }
    while (oldest_deadline(self) <= self->worker->now) {
        settle_oldest(self, ACTION_TIMED_OUT);
        own->owed++;
    }
    watch_oldest(self);
    plain_turned(self);
}

static void plain_cut_off(member *self, bool faulted)
{
    (void)faulted;
    course *own = self->course;
    while (own->count > 0) {
        settle_oldest(self, ACTION_LOST);
    }
    own->owed = 0;
    schedule(self);
}

static void plain_open(member *self)
{
    course *own = alloc_array(1, sizeof *own);
    own->ring = &own->only;
    own->capacity = 1;
    self->course = own;
    schedule(self);
}

static void plain_close(member *self)
{
    course *own = self->course;
    plain_cut_off(self, false);
    if (self->worker->plan->rate > 0) {
        action_miss_before(self, &own->ordinal, action_horizon(self));
    }
    if (own->ring != &own->only) {
        free(own->ring);
    }
    free(own);
}

static bool plain_is_awaiting(const member *self)
{
    const course *own = self->course;
    return own->count > 0;
}

static bool plain_is_busy(const member *self)
{
    return plain_is_awaiting(self) ||
           (can_act(self) && action_is_in_time(self, next_planned(self)));
}

const driver plain_driver = {
    .open = plain_open,
    .close = plain_close,
    .resume = plain_resume,
    .cut_off = plain_cut_off,
    .heard = plain_heard,
    .turned = plain_turned,
    .act = plain_act,
    .expire = plain_expire,
    .is_awaiting = plain_is_awaiting,
    .is_busy = plain_is_busy,
};
