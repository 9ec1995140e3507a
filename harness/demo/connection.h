/* A player on a socket: a persistent read event, direct writes, and a write event only after a
 * short write. */
#ifndef HARNESS_DEMO_CONNECTION_H
#define HARNESS_DEMO_CONNECTION_H

#include "harness/demo/player.h"

#include <event2/event.h>

/* The connections of one process. */
typedef struct {
    struct event_base *base;
    demo_game game;
    LIST_HEAD(demo_connection_list, demo_connection) all;
} demo_connections;

/* Takes over a non-blocking socket. */
void demo_connections_add(demo_connections *set, int socket);
void demo_connections_close(demo_connections *set);

#endif
