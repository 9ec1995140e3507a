/* A member's way to the server: connecting, reading and writing, and losing the connection and
 * making it again. The caller ends the member's turn afterwards. */
#ifndef LOADGEN_ENGINE_LINK_H
#define LOADGEN_ENGINE_LINK_H

#include "loadgen/engine/state.h"

bool link_is_connected(const member *self);

/* Starts an attempt at once. There must be no connection. */
void link_connect(member *self);

/* The same, after the present turn. */
void link_connect_soon(member *self);

/* Closes any connection by our own will, tells the client, and leaves the member offline. */
void link_hang_up(member *self);

/* Closes any connection, and nothing more. */
void link_close(member *self);

/* Handles EV_READ and EV_WRITE. */
void link_serve(member *self, short events);

/* Handles whatever the socket has ready. Call it before a timeout is declared: if the loop has run
 * late, what was awaited may be there. */
void link_catch_up(member *self);

/* TIMER_LINK and TIMER_READ. */
void link_time_out(member *self);
void link_read_on(member *self);

/* Whether it is connected, and not waiting for the socket to take more after a short write. */
bool link_can_write(const member *self);

/* Writes the client's output, and does what the client's state asks for, short of ending it. */
void link_follow_client(member *self);

/* Counts an error, closes any connection, and connects again after a back-off. */
void link_fail(member *self, load_error cause);

#endif
