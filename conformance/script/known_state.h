/* The state that a case starts from, and the tidying after it. All of it works on a client that
 * takes the other side of every open point. */
#ifndef CONFORMANCE_SCRIPT_KNOWN_STATE_H
#define CONFORMANCE_SCRIPT_KNOWN_STATE_H

#include "conformance/script/builder.h"

/* Resets data memory, and forgets all that the model held. */
void known_state_reset(builder *self);

/* Writes whichever registers, vectors, IO registers and zero-page words the model does not hold at
 * their known values. */
void known_state_write(builder *self);

/* 0 is the case's own id, and 1 the other. */
void known_state_write_app_id(builder *self, size_t which);

/* What an element that no vector has set holds. It is never 0, and its neighbours differ. */
uint32_t known_pattern(place at);

/* A cleanup segment, which can be sent again on any later connection. */
void known_state_tidy(builder *self);

#endif
