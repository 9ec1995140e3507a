/* Members' frames. Each has a fixed place in the period, and the places are spread evenly. Those
 * that share a place form a troop with one timer, so a frame costs no work on a heap, and the next
 * few clients are known in time to fetch them. One for whom a frame would do nothing is in none. */
#ifndef LOADGEN_ENGINE_FRAMES_H
#define LOADGEN_ENGINE_FRAMES_H

#include "loadgen/engine/state.h"

void frames_init(worker *self);
void frames_free(worker *self);

/* How far into each period the member in a slot has its frame, for worker `part` of `parts`. */
uint64_t frames_offset(uint32_t slot, uint64_t part, uint64_t parts, uint64_t period);

/* Starts or stops the member's frames, as its client now needs. Call it after each turn. */
void frames_schedule(member *self);
void frames_stop(member *self);

/* TIMER_WAKE. */
void frames_wake(member *self);

/* Once the first of the worker's `frames` timers is due: runs one member's frame, and returns that
 * member, or NULL. Any of its frames whose whole period has passed are counted as late and left
 * out, as on a device. */
member *frames_run_next(worker *self);

/* Whether the worker is leaving frames out. */
bool frames_are_behind(const worker *self);

#endif
