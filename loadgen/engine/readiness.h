/* When a connection's set-up is over, so that no packet of it is taken for an answer. A scenario's
 * ready condition says so exactly. Without one, set-up is over once the server has been quiet for a
 * while; that wait is not counted in the time to ready. */
#ifndef LOADGEN_ENGINE_READINESS_H
#define LOADGEN_ENGINE_READINESS_H

#include "loadgen/engine/state.h"

/* A connection has been made. */
void readiness_begin(member *self);

/* During set-up: a packet of the protocol, or with NULL a frame, has been handled. */
void readiness_observe(member *self, const sw_packet *packet);

/* TIMER_LINK during set-up. False if the set-up has failed. */
bool readiness_check(member *self);

/* While holding, once no member is opening: whether the server is done with all of them. */
bool readiness_all_quiet(const worker *self);

#endif
