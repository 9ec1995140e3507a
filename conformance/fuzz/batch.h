/* Cases that are played together, as one vector. */
#ifndef CONFORMANCE_FUZZ_BATCH_H
#define CONFORMANCE_FUZZ_BATCH_H

#include "conformance/fuzz/specimen.h"
#include "conformance/trial.h"

/* The client under test, and what it takes to make cases for it. */
typedef struct {
    stage *venue;
    trial_options options;
    allowance allowed;
    sw_world *world;
    const char *id; /* of every vector that is played */
} arena;

/* A plain vector for one case, and a table for several. It has its `covers` in order of suspicion.
 */
json_t *batch_vector(const arena *ground, const specimen *cases, size_t count);

/* Plays a vector just as a conformance run does. Takes over the reference to it. */
void batch_play(const arena *ground, json_t *root, trial *out);

/* Whether the client fell short. */
bool trial_failed(const trial *done);

#endif
