#include "loadgen/engine/actions.h"

#include "loadgen/engine/timeline.h"

action action_send(worker *self, size_t step, uint64_t planned)
{
    load_report_action_sent(self->report, step, planned);
    self->in_flight++;
    return (action){planned, timeline_moment(self)};
}

void action_settle(worker *self, size_t step, action sent, action_outcome outcome, uint64_t when)
{
    uint64_t moment = elapsed(self->origin, when);

    /* What an early stop cuts off is no fault of the server's. */
    if (outcome == ACTION_LOST && !(self->stopping && self->done)) {
        moment = later(moment, sent.sent + self->plan->timeout);
    }
    load_report_action_settled(self->report, step, outcome, sent.planned, sent.sent, moment);
    self->in_flight--;
}

void action_miss(worker *self, size_t step, uint64_t count, uint64_t planned)
{
    uint64_t moment = later(timeline_moment(self), planned + self->plan->timeout);
    load_report_actions_unsent(self->report, step, count, planned, moment);
}

void action_miss_before(member *self, uint64_t *ordinal, uint64_t moment)
{
    const load_plan *plan = self->worker->plan;
    uint64_t planned = plan_action_time(plan, self->number, *ordinal);
    while (planned < moment) {
        uint64_t next_second = (planned / SECOND + 1) * SECOND;
        uint64_t next = plan_actions_before(plan, self->number, earlier(moment, next_second));
        action_miss(self->worker, LOAD_NO_STEP, next - *ordinal, planned);
        *ordinal = next;
        planned = plan_action_time(plan, self->number, next);
    }
}

uint64_t action_expiry(const member *self)
{
    const worker *host = self->worker;
    uint64_t waited_until = self->phase == PHASE_READY ? elapsed(host->origin, self->attempt.ready)
                                                       : timeline_moment(host);
    return earlier(elapsed(host->plan->timeout, waited_until), action_horizon(self));
}

bool action_is_in_time(const member *self, uint64_t planned)
{
    uint64_t horizon = action_horizon(self);
    return planned < horizon && timeline_moment(self->worker) < horizon + GRACE;
}
