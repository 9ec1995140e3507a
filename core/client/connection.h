/* The states of the network, and the stream of bytes from the server (O26). */
#ifndef SW_CLIENT_CONNECTION_H
#define SW_CLIENT_CONNECTION_H

#include "core/client/state.h"

/* Gives up the connection, if there is one, over a packet that breaks the rules (O28). */
void sw_connection_reject(sw_client *client);

void sw_connection_obey(sw_client *client, uint32_t netstate);

/* Acts on any write to IO_NETSTATE. That can reset the client or run an event, so it waits until
 * the opcode, packet or native function that wrote is complete. */
static inline void sw_connection_settle(sw_client *client)
{
    if (client->activity.netstate_written) {
        client->activity.netstate_written = false;
        sw_connection_obey(client, client->activity.netstate);
    }
}

#endif
