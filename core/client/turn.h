/* What surrounds each call from the host that lets a client act. */
#ifndef SW_CLIENT_TURN_H
#define SW_CLIENT_TURN_H

#include "core/client/state.h"

/* False if the client has ended, and then there is no turn to finish. */
bool sw_turn_begin(sw_client *client, uint64_t now);
void sw_turn_finish(sw_client *client);

#endif
