/* One client's way through a scenario. It has no socket or clock; moments are as in plan.h.
 *
 *     walker_start, when the client first becomes ready; then over and over:
 *         walker_next, and wait until `planned`
 *         walker_perform, and carry out a STEP_DISCONNECT or STEP_RECONNECT
 *         if the step awaits: walker_packet_answers and walker_state_answers, up to the timeout
 *         walker_done
 *
 * The walker keeps a timetable, which a slow answer does not move: `planned` may lie in the past,
 * and latency runs from it all the same. docs/scenarios.md has the rules. */
#ifndef LOADGEN_WALKER_H
#define LOADGEN_WALKER_H

#include "core/client.h"
#include "loadgen/scenario.h"

/* What all the walkers of a run share. */
typedef struct {
    const scenario *scenario;
    const load_plan *plan;
} walk;

typedef struct {
    uint64_t random;
    uint64_t timetable; /* the moment that the client would have reached with prompt answers */
    uint64_t client;
    uint64_t slot; /* under a rate, the ordinal of its next action */
    uint32_t rounds[SCENARIO_MAX_LOOP_DEPTH];
    uint32_t count;     /* inputs so far */
    uint32_t values[2]; /* of the latest input */
    uint32_t before;    /* what the awaited memory held before that input */
    uint16_t next;
    bool offline;
    bool pending; /* walker_next gave a step that is not yet performed */
    bool timed;   /* a think has fixed the time of the next action */
    bool stale;   /* the awaited state held before the input, so it must lapse first */
} walker;

/* Sets up a new session's walker, at the first step. `start` is when the plan has it start. Call it
 * before anything else, since a ready condition needs it too. */
void walker_init(walker *self, const walk *shared, uint64_t client, uint64_t start);

/* The client has become ready other than by a STEP_RECONNECT: at first, or after a lost connection,
 * a redirect or a storm. Its steps start from the top. Under a rate, first settle the actions that
 * it missed with walker_skip; any that are left are sent late. */
void walker_start(walker *self, const walk *shared, uint64_t now);

/* The next step and when it is due, or NULL at the end of the steps, which comes at `*planned`. */
const scenario_step *walker_next(walker *self, const walk *shared, uint64_t now, uint64_t *planned);

/* Gives the step's input, if any, to the client, as one or two turns at the time `clock`. */
void walker_perform(walker *self, const walk *shared, const scenario_step *step, sw_client *client,
                    uint64_t clock);

/* Whether a packet from the server, or the client's state, is what a step or a ready condition
 * awaits. Ask about the state after each packet and each frame, and also at once for a STEP_AWAIT
 * or a ready condition. Each is false for the other's kind of await. */
bool walker_packet_answers(const walker *self, const walk *shared, const scenario_await *await,
                           const sw_packet *packet);
bool walker_state_answers(walker *self, const walk *shared, const scenario_await *await,
                          const sw_client *client);

/* Takes the client's present state as the baseline, so that only a later change answers. */
void walker_rearm(walker *self, const walk *shared, const scenario_await *await,
                  const sw_client *client);

/* Ends the step. `usual` is the shortest time that it is known to take, such as the `min` of its
 * send_latency with this sample in it, or 0. */
void walker_done(walker *self, const walk *shared, const scenario_step *step, uint64_t usual,
                 uint64_t now);

/* For a client that stops or is cut off: gives, one a call, each further action that was planned
 * before `moment`, to be settled as unsent, starting with any that is pending. NULL when there are
 * no more. */
const scenario_step *walker_skip(walker *self, const walk *shared, uint64_t moment,
                                 uint64_t *planned);

#endif
