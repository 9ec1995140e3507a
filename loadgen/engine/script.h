/* The driver for a scenario (script_driver in loadgen/engine/driver.h). */
#ifndef LOADGEN_ENGINE_SCRIPT_H
#define LOADGEN_ENGINE_SCRIPT_H

#include "loadgen/engine/state.h"

/* Whether the packet just handled, or with NULL the client's state, meets a ready condition. */
bool script_is_met(member *self, const scenario_await *await, const sw_packet *packet);

#endif
