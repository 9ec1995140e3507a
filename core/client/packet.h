/* Packets from the server. */
#ifndef SW_CLIENT_PACKET_H
#define SW_CLIENT_PACKET_H

#include "core/client/state.h"

/* Handles one packet from the connection, and any exception that it raises. */
void sw_packet_receive(sw_client *client, const sw_packet *packet);

/* Handles the packets of a package, and any exception that each raises. It may do anything that a
 * server can, so `bytes` must stay valid and unchanged whatever becomes of the resource. Returns
 * whether a result is due: not if the nesting was too deep, which raises EXCP_NATIVE_CALL, and not
 * if the client ended. A partial packet at the end is ignored, so check the framing first. */
bool sw_packet_handle_package(sw_client *client, const uint8_t *bytes, size_t size);

#endif
