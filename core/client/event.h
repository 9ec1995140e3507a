/* Events, results and exceptions. */
#ifndef SW_CLIENT_EVENT_H
#define SW_CLIENT_EVENT_H

#include "core/client/state.h"

/* Records an SW_EXCP_ exception; the caller then returns. The handler runs later, once the code
 * and the functions in progress have unwound. */
void sw_raise(sw_client *client, sw_name kind);

/* Handles VEC_RESULT for `native`, with an SW_RC_ code. The handler may do anything, such as reset
 * or end the client, so keep no pointer into its banks or media across this call. */
void sw_event_result(sw_client *client, sw_name native, sw_name code, uint32_t key);

#endif
