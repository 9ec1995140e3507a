/* A worker's heartbeat, a hundred times a second: it watches itself, moves the run on, and keeps
 * its report up to date. */
#ifndef LOADGEN_ENGINE_BEAT_H
#define LOADGEN_ENGINE_BEAT_H

#include "loadgen/engine/state.h"

void beat_init(worker *self);

/* For when `next_beat` has come. */
void beat_run(worker *self);

/* Puts into the report all that is not recorded as it happens. */
void beat_update_report(worker *self);

#endif
