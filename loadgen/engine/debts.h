/* The answers that a server still owes to a client's steps which timed out. When one comes after
 * all, it must not be credited to the step that is waiting by then.
 *
 * If the answer was in fact dropped, each later one pays for the step before it, and every step
 * times out. So when a step times out after a debt was paid, the client pauses for as long as a
 * server that is merely slow would take to answer, and a timeout more. If nothing comes, the debts
 * are written off. A zeroed set is empty, and times are moments of the plan. */
#ifndef LOADGEN_ENGINE_DEBTS_H
#define LOADGEN_ENGINE_DEBTS_H

#include "loadgen/walker.h"

/* Beyond this many, the oldest is written off. */
enum { MAX_DEBTS = 32 };

typedef struct {
    walker as_sent; /* an await may depend on the input */
    const scenario_await *await;
    uint64_t sent;
} debt;

typedef struct {
    debt *items; /* oldest first */
    size_t count;
    uint64_t paid_after;  /* how long the debt took that was paid during the present step, or 0 */
    uint64_t pause_until; /* or 0 */
} debt_set;

void debt_set_free(debt_set *set);
void debt_set_add(debt_set *set, const debt *owed, uint64_t timeout);

/* Call it before each step, but not during a pause. */
void debt_set_review(debt_set *set);

/* Whether the packet just handled, or with NULL the frame, pays one. That also ends a pause. */
bool debt_set_collect(debt_set *set, const walk *shared, const sw_packet *packet,
                      const sw_client *client, uint64_t now);

/* Whether that packet or frame is what one await is for. */
bool await_is_met(walker *self, const walk *shared, const scenario_await *await,
                  const sw_packet *packet, const sw_client *client);

#endif
