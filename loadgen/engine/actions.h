/* The accounts of actions, which both drivers keep in the same way. */
#ifndef LOADGEN_ENGINE_ACTIONS_H
#define LOADGEN_ENGINE_ACTIONS_H

#include "loadgen/engine/state.h"

typedef struct {
    uint64_t planned; /* moments */
    uint64_t sent;
} action;

/* `step` indexes the report's steps, or is LOAD_NO_STEP. */
action action_send(worker *self, size_t step, uint64_t planned);

/* Settles it at the time `when`. One that got no answer is taken to have waited at least the
 * timeout, so that losing it cannot improve a percentile. */
void action_settle(worker *self, size_t step, action sent, action_outcome outcome, uint64_t when);

void action_miss(worker *self, size_t step, uint64_t count, uint64_t planned);

/* Under a rate: counts as unsent a member's actions from `*ordinal` on that were planned before
 * `moment`, and moves `*ordinal` past them. It costs no more for a million than for one a second.
 */
void action_miss_before(member *self, uint64_t *ordinal, uint64_t moment);

/* Nothing that is planned from this moment on concerns the member. */
static inline uint64_t action_horizon(const member *self)
{
    return earlier(self->span.stop, self->worker->end);
}

/* Actions that were planned before this moment have waited the whole timeout for the member to be
 * ready, and are not sent. */
uint64_t action_expiry(const member *self);

/* Whether an action that was planned for this moment may still be sent. */
bool action_is_in_time(const member *self, uint64_t planned);

#endif
