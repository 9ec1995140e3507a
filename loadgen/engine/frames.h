/* Members' frames. Each has a fixed place in the period, and the places are spread evenly. One for
 * whom a frame would do nothing has no timer. */
#ifndef LOADGEN_ENGINE_FRAMES_H
#define LOADGEN_ENGINE_FRAMES_H

#include "loadgen/engine/state.h"

/* Sets, keeps or cancels the member's next frame, as its client now needs. */
void frames_schedule(member *self);

/* Runs the frame that was due at `due`. Any whose whole period has passed since are counted as late
 * and left out, as on a device. */
void frames_run(member *self, uint64_t due);

/* Whether the worker is leaving frames out. */
bool frames_are_behind(const worker *self);

#endif
