/* CALL_RESET's work, which a reconnect and NS_RESET share (O27). */
#ifndef SW_CLIENT_RESET_H
#define SW_CLIENT_RESET_H

#include "core/client/state.h"

/* `flags` holds RES_ bits. */
void sw_reset(sw_client *client, uint32_t flags);

#endif
