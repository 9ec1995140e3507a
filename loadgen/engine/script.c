#include "loadgen/engine/script.h"

#include "loadgen/engine/actions.h"
#include "loadgen/engine/debts.h"
#include "loadgen/engine/driver.h"
#include "loadgen/engine/link.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/roster.h"
#include "loadgen/engine/timeline.h"
#include "support/alloc.h"

#include <stdlib.h>

/* Missed actions are found by walking, which for all of a worker's members takes at most about this
 * many steps at a time. */
enum { MISSES_AT_A_TIME = 1 << 22, LEAST_MISSES_EACH = 64, AWAITS_IN_A_ROW = 16 };

/* A client this far behind its timetable sends as fast as it is answered, as under a rate of max.
 */
#define FAR_BEHIND (250 * MILLISECOND)

typedef enum {
    STAGE_CUT_OFF, /* it starts from the top once the member is ready */
    STAGE_DUE,     /* `step`, or with NULL the end, comes at `planned` */
    STAGE_AWAITING,
    STAGE_FINISHED
} stage;

typedef struct {
    walker walker;
    const scenario_step *step;
    action action;
    debt_set debts;
    stage stage;
    bool faulted; /* an error cut it off, so what it misses is the server's doing */
    bool has_finished;
} course;

static const walk *walk_of(const member *self)
{
    return &self->worker->job->walk;
}

bool script_is_met(member *self, const scenario_await *await, const sw_packet *packet)
{
    course *own = self->course;
    return await_is_met(&own->walker, walk_of(self), await, packet, self->client);
}

static void miss_before(member *self, uint64_t moment)
{
    course *own = self->course;
    worker *host = self->worker;
    moment = earlier(moment, action_horizon(self));
    uint64_t planned = 0;
    for (uint64_t left = later(MISSES_AT_A_TIME / host->room, LEAST_MISSES_EACH); left > 0;
         left--) {
        const scenario_step *step = walker_skip(&own->walker, walk_of(self), moment, &planned);
        if (step == NULL) {
            return;
        }
        action_miss(host, step->name, 1, planned);
    }
    if (host->plan->rate > 0) {
        action_miss_before(self, &own->walker.slot, moment);
    }
}

/* While cut off. Under a rate, an action waits for the member up to the timeout. */
static void miss_expired(member *self)
{
    const course *own = self->course;
    const worker *host = self->worker;
    if (host->plan->rate > 0) {
        miss_before(self, action_expiry(self));
    } else if (own->faulted) {
        miss_before(self, timeline_moment(host));
    }
}

static uint64_t timeout_of(const worker *host, const scenario_step *step)
{
    return step->timeout != 0 ? step->timeout : host->plan->timeout;
}

/* The shortest time that the step's answer has taken, or 0. */
static uint64_t usual_time(const worker *host, const scenario_step *step)
{
    const load_report *report = host->report;
    if (step->name == LOAD_NO_STEP) {
        return report->actions.answered > 0 ? report->send_latency.min : 0;
    }
    const step_result *result = &report->steps[step->name];
    return result->actions.answered > 0 ? result->send_latency.min : 0;
}

/* A step that a slow answer has made late is no lag of ours, so it is due from now at the earliest.
 */
static void schedule_step(member *self)
{
    const course *own = self->course;
    const worker *host = self->worker;
    uint64_t time = timeline_time(host, later(own->action.planned, own->debts.pause_until));
    bool wanted = own->action.planned < action_horizon(self);
    member_set_timer(self, TIMER_ACT, wanted ? later(time, host->now) : SW_NEVER);
}

static void fetch_step(member *self)
{
    course *own = self->course;
    own->step = walker_next(&own->walker, walk_of(self), timeline_moment(self->worker),
                            &own->action.planned);
    own->stage = STAGE_DUE;
    schedule_step(self);
}

static void settle_step(member *self, action_outcome outcome, uint64_t when)
{
    const course *own = self->course;
    if (own->step->is_action) {
        action_settle(self->worker, own->step->name, own->action, outcome, when);
    }
}

static void complete_step(member *self, action_outcome outcome, uint64_t when)
{
    course *own = self->course;
    settle_step(self, outcome, when);
    member_set_timer(self, TIMER_EXPIRE, SW_NEVER);
    walker_done(&own->walker, walk_of(self), own->step, usual_time(self->worker, own->step),
                timeline_moment(self->worker));
    fetch_step(self);
}

static bool step_is_due(const member *self)
{
    const course *own = self->course;
    uint64_t moment = timeline_moment(self->worker);
    bool storm_waits = self->called && moment < self->span.stop;
    return own->stage == STAGE_DUE &&
           later(own->action.planned, own->debts.pause_until) <= moment && !storm_waits &&
           !self->worker->putting_off && action_is_in_time(self, own->action.planned);
}

static void perform_step(member *self)
{
    course *own = self->course;
    worker *host = self->worker;
    const scenario_step *step = own->step;
    if (step->is_action) {
        own->action = action_send(host, step->name, own->action.planned);
        host->watch.flat_out |= own->action.sent >= own->action.planned + FAR_BEHIND;
    } else {
        host->report->inputs += step_is_input(step);
    }
    own->stage = STAGE_AWAITING;
    debt_set_review(&own->debts);
    member_set_timer(self, TIMER_ACT, SW_NEVER);
    walker_perform(&own->walker, walk_of(self), step, self->client, host->now);
    if (step->kind == STEP_DISCONNECT || step->kind == STEP_RECONNECT) {
        debt_set_free(&own->debts);
        link_hang_up(self);
    }
    if (step->kind == STEP_RECONNECT) {
        link_connect_soon(self);
    } else if (step->await.kind == AWAIT_NOTHING || script_is_met(self, &step->await, NULL)) {
        complete_step(self, ACTION_ANSWERED, host->now);
        return;
    }
    member_set_timer(self, TIMER_EXPIRE, host->now + timeout_of(host, step));
}

/* A step that only awaits starts at once, since its packet may be the next of the same read. */
static void start_awaits(member *self)
{
    const course *own = self->course;
    for (int i = 0; i < AWAITS_IN_A_ROW; i++) {
        if (!step_is_due(self) || own->step == NULL || own->step->kind != STEP_AWAIT) {
            return;
        }
        perform_step(self);
    }
}

static void take_due_step(member *self)
{
    course *own = self->course;
    if (!step_is_due(self) || sw_client_state(self->client) == SW_CLIENT_ENDED) {
        return;
    }
    if (own->step != NULL) {
        perform_step(self);
        start_awaits(self);
        return;
    }
    own->stage = STAGE_FINISHED;
    if (!own->has_finished) {
        own->has_finished = true;
        roster_finish(self);
    }
}

static void script_heard(member *self, const sw_packet *packet)
{
    course *own = self->course;
    bool was_owed = debt_set_collect(&own->debts, walk_of(self), packet, self->client,
                                     timeline_moment(self->worker));
    if (was_owed && own->stage == STAGE_DUE) {
        schedule_step(self);
    }
    if (own->stage != STAGE_AWAITING || own->step->await.kind == AWAIT_NOTHING) {
        return;
    }
    if (was_owed) {
        walker_rearm(&own->walker, walk_of(self), &own->step->await, self->client);
    } else if (script_is_met(self, &own->step->await, packet)) {
        complete_step(self, ACTION_ANSWERED, self->worker->now);
        start_awaits(self);
    }
}

static void script_turned(member *self)
{
    if (self->phase == PHASE_READY && sw_client_state(self->client) == SW_CLIENT_CONNECTED) {
        script_heard(self, NULL);
        take_due_step(self);
    }
}

static void wait_until_ready(member *self)
{
    course *own = self->course;
    own->stage = STAGE_CUT_OFF;
    member_set_timer(self, TIMER_EXPIRE, SW_NEVER);
    member_set_timer(self, TIMER_ACT, self->worker->now + SECOND);
}

static void script_act(member *self)
{
    const course *own = self->course;
    if (own->stage == STAGE_CUT_OFF) {
        miss_expired(self);
        wait_until_ready(self);
    } else if (self->worker->putting_off) {
        member_set_timer(self, TIMER_ACT, self->worker->now + SECOND);
    } else {
        take_due_step(self);
    }
}

static void script_resume(member *self)
{
    course *own = self->course;
    const worker *host = self->worker;
    if (self->phase != PHASE_READY || host->holding) {
        return;
    }
    if (own->stage == STAGE_CUT_OFF) {
        miss_expired(self);
        own->faulted = false;
        walker_start(&own->walker, walk_of(self), timeline_moment(host));
        fetch_step(self);
    } else if (own->stage == STAGE_AWAITING && own->step->kind == STEP_RECONNECT) {
        complete_step(self, ACTION_ANSWERED, self->attempt.ready);
    }
    start_awaits(self);
}

static void abandon_step(member *self, action_outcome outcome)
{
    const course *own = self->course;
    if (own->stage == STAGE_AWAITING) {
        settle_step(self, outcome, self->worker->now);
    }

    /* Steps that it was behind with will not be taken when it starts from the top. */
    if (own->stage != STAGE_CUT_OFF && self->worker->plan->rate == 0) {
        miss_before(self, elapsed(GRACE, timeline_moment(self->worker)));
    }
    wait_until_ready(self);
}

static void script_cut_off(member *self, bool faulted)
{
    course *own = self->course;
    abandon_step(self, ACTION_LOST);
    debt_set_free(&own->debts);
    own->faulted |= faulted;
}

static void script_expire(member *self)
{
    course *own = self->course;
    link_catch_up(self);
    if (own->stage != STAGE_AWAITING || member_timer(self, TIMER_EXPIRE) != SW_NEVER) {
        return;
    }
    const scenario_step *step = own->step;
    if (step->required || step->kind == STEP_RECONNECT) {
        abandon_step(self, ACTION_TIMED_OUT);
        own->faulted = true;
        if (step->required) {
            member_fail(self, LOAD_ERROR_TIMED_OUT);
        }
        return;
    }
    if (step_is_input(step)) {
        debt owed = {own->walker, &step->await, own->action.sent};
        debt_set_add(&own->debts, &owed, timeout_of(self->worker, step));
    }
    complete_step(self, ACTION_TIMED_OUT, self->worker->now);
}

static void script_open(member *self)
{
    course *own = alloc_array(1, sizeof *own);
    self->course = own;
    walker_init(&own->walker, walk_of(self), self->number, self->span.start);
    wait_until_ready(self);
}

static void script_close(member *self)
{
    course *own = self->course;
    if (own->stage == STAGE_AWAITING) {
        settle_step(self, ACTION_LOST, self->worker->now);
    }
    if (own->stage != STAGE_CUT_OFF || own->faulted || self->worker->plan->rate > 0) {
        miss_before(self, timeline_moment(self->worker));
    }
    debt_set_free(&own->debts);
    free(own);
}

static bool script_is_awaiting(const member *self)
{
    const course *own = self->course;
    return own->stage == STAGE_AWAITING && own->step->is_action;
}

static bool script_is_busy(const member *self)
{
    const course *own = self->course;
    return script_is_awaiting(self) ||
           (own->stage == STAGE_DUE && action_is_in_time(self, own->action.planned));
}

const driver script_driver = {
    .open = script_open,
    .close = script_close,
    .resume = script_resume,
    .cut_off = script_cut_off,
    .heard = script_heard,
    .turned = script_turned,
    .act = script_act,
    .expire = script_expire,
    .is_awaiting = script_is_awaiting,
    .is_busy = script_is_busy,
};
