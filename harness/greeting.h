/* The first bytes of a connection, which show whether a client speaks our Swimmer at all. */
#ifndef HARNESS_GREETING_H
#define HARNESS_GREETING_H

#include "core/features.h"

typedef enum {
    GREETING_GOOD,
    GREETING_PARTIAL,
    GREETING_BAD,
    GREETING_DEBUGGER, /* the second connection that a client may open for a DebugPacket */
} greeting;

/* Reads the FeaturePacket that should start `bytes`. Unless it is good, `error` gives the likely
 * cause, for a partial one in case no more comes. */
greeting greeting_read(const sw_buffer *bytes, const sw_constants *constants, sw_features *features,
                       sw_error *error);

#endif
