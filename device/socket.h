/* The client's end of a TCP connection. */
#ifndef DEVICE_SOCKET_H
#define DEVICE_SOCKET_H

#include "core/client.h"
#include "support/address.h"

/* Starts to connect without blocking. Returns the socket, or -1 with errno set. */
int socket_dial(const address *place);

/* Once a dialled socket is writable: 0 if it connected, or an errno value. */
int socket_outcome(int socket);

/* Sends as much of the client's output as the socket takes, and returns whether some is left. After
 * a failure the output is dropped: the server's last packets may still be there to read, and
 * reading is what finds the end. */
bool socket_send(int socket, sw_client *client);

/* Sends the rest of the output, and closes so that the server can still read all of it. */
void socket_hang_up(int socket, sw_client *client);

#endif
