/* The segments that cannot be sent along with the rest. */
#ifndef CONFORMANCE_PLAY_WAITING_H
#define CONFORMANCE_PLAY_WAITING_H

#include "conformance/play/player.h"

/* Performs the next segment, all before it being answered, up to the sending of its barrier. */
flow waiting_perform(player *self, const segment *part);

#endif
