/* The answers that a server still owes to a client's steps which timed out. When one comes after
 * all, it must not be credited to the step that is waiting by then. A zeroed set is empty. */
#ifndef LOADGEN_ENGINE_DEBTS_H
#define LOADGEN_ENGINE_DEBTS_H

#include "loadgen/walker.h"

/* Beyond this many, the oldest is written off. */
enum { MAX_DEBTS = 32 };

typedef struct {
    walker as_sent; /* an await may depend on the input */
    const scenario_await *await;
} debt;

typedef struct {
    debt *items; /* oldest first */
    size_t count;
} debt_set;

void debt_set_free(debt_set *set);
void debt_set_add(debt_set *set, const walker *as_sent, const scenario_await *await);

/* Whether the packet just handled, or with NULL the frame, is the answer to one, which then goes.
 */
bool debt_set_collect(debt_set *set, const walk *shared, const sw_packet *packet,
                      const sw_client *client);

/* Whether that packet or frame is what one await is for. */
bool await_is_met(walker *self, const walk *shared, const scenario_await *await,
                  const sw_packet *packet, const sw_client *client);

#endif
