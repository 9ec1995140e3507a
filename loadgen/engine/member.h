/* A member's session: its client, from the first connection attempt to the last account. */
#ifndef LOADGEN_ENGINE_MEMBER_H
#define LOADGEN_ENGINE_MEMBER_H

#include "loadgen/engine/state.h"

/* For the profiles of members' clients. */
extern const sw_hooks member_hooks;

/* Starts a session for an absent member, whose number, span and population are set. */
void member_start(member *self);

/* Ends any session, accounts for its actions, and leaves the member absent. */
void member_stop(member *self);

/* Ends each turn: writes once, and follows up on all that the turn changed. */
void member_end_turn(member *self);

/* A member is opening from its start, or from a reconnect that is no error, until it is ready or
 * has failed. The hold and the end of the run wait for it. */
void member_set_opening(member *self, bool opening);

/* It counts towards the peak from its first connection, also while a step or a storm has it
 * offline, and until the server or an error takes the connection away. */
void member_set_present(member *self, bool present);

void member_count_error(member *self, load_error cause);

/* Counts an error, and ends the client for good. */
void member_fail(member *self, load_error cause);

/* Adds a warning to the report, for the first error of a kind that has more to say. */
void member_warn(member *self, load_error cause, const char *format, ...) SW_PRINTF(3, 4);

/* Call it before a connection is closed, which clears the screen. It does nothing but for the
 * sampled member, and that only once, since it stalls the loop for some milliseconds. */
void member_take_screenshot(member *self);

#endif
