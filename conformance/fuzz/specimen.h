/* A sample that is clear of every open point, with what our client makes of it. */
#ifndef CONFORMANCE_FUZZ_SPECIMEN_H
#define CONFORMANCE_FUZZ_SPECIMEN_H

#include "conformance/fuzz/allowance.h"
#include "conformance/fuzz/sample.h"
#include "core/client.h"

#include <jansson.h>

/* One reading or writing of a register or data address. */
typedef struct {
    size_t line;   /* of the sample, that does it */
    size_t action; /* the line of the call or run that it is part of */
    place at;
    term value;
    bool written;
} effect;

typedef struct {
    sample source;
    json_t *body; /* a vector's "banks", "steps" and any "code", with all that is expected */
    bool relies[RELIANCE_COUNT];
    effect *effects; /* in the order that they happen */
    size_t effect_count;
} specimen;

/* Takes over the sample, and drops the lines that touch an open point. False, with nothing to free,
 * if that leaves nothing that the client can run. */
bool specimen_make(specimen *self, sw_world *world, const allowance *allowed, sample source);
void specimen_free(specimen *self);

#endif
