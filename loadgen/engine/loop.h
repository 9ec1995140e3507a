/* A worker's event loop, which shares its time between sockets and timers. Neither can starve the
 * other, or keep the run from ending. */
#ifndef LOADGEN_ENGINE_LOOP_H
#define LOADGEN_ENGINE_LOOP_H

#include "loadgen/engine/state.h"

/* Runs until the worker is done. */
bool loop_run(worker *self, sw_error *error);

#endif
