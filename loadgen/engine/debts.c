#include "loadgen/engine/debts.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

void debt_set_free(debt_set *set)
{
    free(set->items);
    *set = (debt_set){0};
}

static void remove_debt(debt_set *set, size_t index)
{
    set->count--;
    memmove(&set->items[index], &set->items[index + 1], (set->count - index) * sizeof *set->items);
}

void debt_set_add(debt_set *set, const debt *owed, uint64_t timeout)
{
    if (set->count == MAX_DEBTS) {
        remove_debt(set, 0);
    }
    set->items = alloc_grow(set->items, set->count, sizeof *set->items);
    set->items[set->count++] = *owed;
    if (set->paid_after != 0) {
        set->pause_until = owed->sent + set->paid_after + timeout;
    }
}

void debt_set_review(debt_set *set)
{
    if (set->pause_until != 0) {
        debt_set_free(set);
    }
    set->paid_after = 0;
}

bool await_is_met(walker *self, const walk *shared, const scenario_await *await,
                  const sw_packet *packet, const sw_client *client)
{
    if (await->kind == AWAIT_PACKET) {
        return packet != NULL && walker_packet_answers(self, shared, await, packet);
    }
    return walker_state_answers(self, shared, await, client);
}

bool debt_set_collect(debt_set *set, const walk *shared, const sw_packet *packet,
                      const sw_client *client, uint64_t now)
{
    for (size_t i = 0; i < set->count; i++) {
        if (await_is_met(&set->items[i].as_sent, shared, set->items[i].await, packet, client)) {
            set->paid_after = now - set->items[i].sent;
            set->pause_until = 0;
            remove_debt(set, i);

            /* One change of memory answers one step. */
            for (debt *other = set->items; other < set->items + set->count; other++) {
                walker_rearm(&other->as_sent, shared, other->await, client);
            }
            return true;
        }
    }
    return false;
}
