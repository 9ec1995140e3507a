/* A client's limits on memory and on the work of one turn. A function here that fails has ended
 * the client with the cause, and its caller just returns. */
#ifndef SW_CLIENT_BUDGET_H
#define SW_CLIENT_BUDGET_H

#include "core/client/state.h"

/* Pays for work before it is done. A unit is an opcode or an element moved: a few nanoseconds. */
static inline bool sw_budget_work(sw_client *client, uint64_t units)
{
    if (units > client->work_left) {
        sw_client_end(client, SW_CAUSE_WORK_BUDGET);
        return false;
    }
    client->work_left -= units;
    return true;
}

/* Counts memory that the client holds, and stops counting it. */
bool sw_budget_take(sw_client *client, size_t size);
void sw_budget_give(sw_client *client, size_t size);

/* Zeroed memory that is counted. Freeing takes the same size, and accepts NULL. */
void *sw_budget_alloc(sw_client *client, size_t size);
void sw_budget_free(sw_client *client, void *memory, size_t size);

/* As realloc, to a greater size; the added bytes are zeroed. */
void *sw_budget_grow(sw_client *client, void *memory, size_t size, size_t new_size);

/* Ends the client because an allocation failed. */
void sw_budget_out_of_memory(sw_client *client);

#endif
