#include "loadgen/engine/readiness.h"

#include "loadgen/engine/driver.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/script.h"
#include "loadgen/engine/timeline.h"

/* The silence that ends one client's set-up, and the set-up of all before the first action. */
#define QUIET (300 * MILLISECOND)
#define ALL_QUIET (500 * MILLISECOND)

/* The wait for a first packet from a server that may have none to send. */
#define GREETING_WAIT SECOND

/* A server that has not been quiet for this many spells on end is one that talks all the time. */
enum { CHATTY_SPELLS = 6 };

/* NULL if there is none. Warming a cache goes on past it, for what the server sends next. */
static const scenario_await *condition_of(const member *self)
{
    const scenario_await *ready = &self->population->ready;
    return ready->kind == AWAIT_NOTHING || self->worker->job->warms_caches ? NULL : ready;
}

static uint64_t set_up_deadline(const member *self)
{
    return self->attempt.established + timeline_patience(self->worker->plan);
}

static void become_ready(member *self, uint64_t time)
{
    self->phase = PHASE_READY;
    self->attempt.ready = time;
    histogram_record(&self->worker->report->ready, time - self->attempt.started);
    member_set_timer(self, TIMER_LINK, SW_NEVER);
    member_set_opening(self, false);
    self->worker->driver->resume(self);
}

void readiness_begin(member *self)
{
    self->phase = PHASE_SETTING_UP;
    bool exact = condition_of(self) != NULL;
    member_set_timer(self, TIMER_LINK, exact ? set_up_deadline(self) : self->worker->now + QUIET);
    readiness_observe(self, NULL);
}

void readiness_observe(member *self, const sw_packet *packet)
{
    if (packet != NULL) {
        self->attempt.last_heard = self->worker->now;
    }
    const scenario_await *condition = condition_of(self);
    if (condition != NULL && script_is_met(self, condition, packet)) {
        become_ready(self, self->worker->now);
    }
}

/* A server that is slow to greet is likely to be as slow between the parts of its set-up. */
static uint64_t quiet_spell(const member *self)
{
    uint64_t delay = elapsed(self->attempt.established, self->attempt.greeted);
    return later(QUIET, 2 * later(delay, self->worker->greeting_delay));
}

/* How long to wait for a first packet goes by what the server has done for other clients. */
static uint64_t greeting_deadline(const member *self)
{
    const worker *host = self->worker;
    if (host->greetings == 0) {
        return self->attempt.established + (host->taciturn ? QUIET : GREETING_WAIT);
    }
    if (2 * host->greetings > host->report->clients.connections) {
        return SW_NEVER;
    }
    return later(self->attempt.established, host->last_greeting) + GREETING_WAIT;
}

/* The time at which set-up can be taken to be over, if nothing more is heard. */
static uint64_t verdict_time(const member *self)
{
    const attempt *current = &self->attempt;
    if (current->greeted == 0) {
        return greeting_deadline(self);
    }
    uint64_t spell = quiet_spell(self);
    return earlier(current->last_heard + spell, current->greeted + CHATTY_SPELLS * spell);
}

static void conclude(member *self)
{
    worker *host = self->worker;
    if (self->attempt.greeted == 0) {
        host->taciturn = true;
    } else if (elapsed(self->attempt.last_heard, host->now) < QUIET) {
        host->chatty = true;
    }
    become_ready(self, later(self->attempt.established, self->attempt.last_heard));
}

bool readiness_check(member *self)
{
    if (condition_of(self) != NULL) {
        return false;
    }
    uint64_t now = self->worker->now;
    uint64_t deadline = set_up_deadline(self);
    uint64_t due = earlier(verdict_time(self), deadline);
    if (now < due) {
        member_set_timer(self, TIMER_LINK, due);
        return true;
    }

    /* A server whose backlog is full has not seen the FeaturePacket, so its silence means nothing.
     * Nor does the silence within a packet that never ends. */
    bool in_doubt = self->attempt.greeted == 0 &&
                    (self->attempt.has_bytes || !connection_is_delivered(&self->connection));
    if (!in_doubt) {
        conclude(self);
    } else if (now < deadline) {
        member_set_timer(self, TIMER_LINK, earlier(now + QUIET, deadline));
    }
    return !in_doubt || now < deadline;
}

bool readiness_all_quiet(const worker *self)
{
    bool guessing = self->driver == &plain_driver && !self->chatty;
    return !guessing || self->now >= earlier(self->last_heard, self->all_opened) + ALL_QUIET;
}
