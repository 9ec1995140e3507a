/* Events, results and exceptions. */
#ifndef SW_CLIENT_EVENT_H
#define SW_CLIENT_EVENT_H

#include "core/client/state.h"

/* Records an SW_EXCP_ exception; the caller then returns. The handler runs later, once the code
 * and the functions in progress have unwound. */
void sw_raise(sw_client *client, sw_name kind);

/* The same, for an exception that has an address. */
void sw_raise_at(sw_client *client, sw_name kind, uint32_t address);

/* Runs VEC_EXCEPTION for what was raised, if anything, and again for what that raises. */
void sw_exception_handle(sw_client *client);

/* Runs a native function or code, as a CallPacket or a vector names it. */
void sw_call(sw_client *client, uint32_t reference);

/* Runs the entry of the vector table that has this index, with the index in R[0]. */
void sw_event_trigger(sw_client *client, uint8_t index);

/* The same for an SW_VEC_ name, with `count` arguments from R[1] on. */
void sw_event(sw_client *client, sw_name event, const uint32_t *arguments, size_t count);

/* Handles VEC_RESULT for `native`, with an SW_RC_ code. The handler may do anything, such as reset
 * or end the client, so keep no pointer into its banks or media across this call. */
void sw_event_result(sw_client *client, sw_name native, sw_name code, uint32_t key);

/* The same, for a function that is known only by its number. */
void sw_event_result_for(sw_client *client, uint32_t number, sw_name code, uint32_t key);

#endif
