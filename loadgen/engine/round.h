/* A round: the sockets that one turn of libevent found ready, served in batches.
 *
 * A system call pushes our code and data out of the CPU's caches. So a batch has all of its reads
 * made, then all of its clients' turns, and then all of its writes. That also keeps a server on
 * this machine awake through the writes, when to wake it costs as much as a write. */
#ifndef LOADGEN_ENGINE_ROUND_H
#define LOADGEN_ENGINE_ROUND_H

#include "loadgen/engine/state.h"

void round_init(worker *self);
void round_free(worker *self);

/* The callback of every socket, whose `user` is its member. It only adds that to the round. */
void round_note_socket(evutil_socket_t socket, short events, void *user);

bool round_is_empty(const worker *self);

/* Serves the next member, and more of its batch until the time `limit`. The round must not be
 * empty, and is so again once all are served. */
void round_serve(worker *self, uint64_t limit);

#endif
