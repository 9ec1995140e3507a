/* Who is present: starts and stops a worker's members as the plan says, and carries out storms. A
 * stop or a storm waits for the member's action to settle, so that we lose none ourselves. */
#ifndef LOADGEN_ENGINE_ROSTER_H
#define LOADGEN_ENGINE_ROSTER_H

#include "loadgen/engine/state.h"

void roster_init(worker *self);

/* Stops every member, accounts for the clients that were never started, and frees the roster. */
void roster_close(worker *self);

/* Gives the next client its first start, which was due at `next_launch`. */
void roster_launch(worker *self);

/* The hold is over, so that the times of later moments are known. */
void roster_release(worker *self);

/* TIMER_ROSTER. */
void roster_call(member *self);

/* At the end of a turn, for a member that has been called or whose client has ended. */
void roster_attend(member *self);

/* The member has come to the end of its steps. */
void roster_finish(member *self);

/* After the plan's end: whether anything is still awaited. */
bool roster_is_busy(const worker *self);

#endif
