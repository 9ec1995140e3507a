/* The vector table, which clients share for as long as theirs are equal. */
#ifndef SW_CLIENT_VECTORS_H
#define SW_CLIENT_VECTORS_H

#include "core/client/state.h"

/* The start-up table (O19), as a shared block. NULL when out of memory. */
uint32_t *sw_vectors_new(sw_world *world);

void sw_vectors_restore(sw_client *client);
void sw_vectors_write(sw_client *client, uint8_t index, uint32_t reference);

/* Shares a table that was written in this turn. */
void sw_vectors_share(sw_client *client);

/* What the entry for an SW_VEC_ name refers to. */
static inline uint32_t sw_vector_of(const sw_client *client, sw_name event)
{
    return client->vectors[(uint8_t)sw_constant(client, event)];
}

static inline bool sw_vector_is_noop(const sw_client *client, sw_name event)
{
    return sw_vector_of(client, event) == (SW_NATIVE_BIT | sw_constant(client, SW_CALL_NOOP));
}

#endif
