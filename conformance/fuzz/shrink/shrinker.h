/* What the passes of shrinking share. */
#ifndef CONFORMANCE_FUZZ_SHRINK_SHRINKER_H
#define CONFORMANCE_FUZZ_SHRINK_SHRINKER_H

#include "conformance/fuzz/shrink/shrink.h"

typedef struct {
    failure *found;
    const arena *ground;
    uint64_t deadline;
    specimen *subject; /* the case that the passes work on */
    size_t accepted;   /* changes so far */
    bool client_lost;
} shrinker;

bool shrinker_has_time(const shrinker *self);

/* Takes over a changed copy of the subject, which replaces it if the client still fails. */
bool shrinker_try(shrinker *self, sample candidate);

/* These take lines away. */
void shrink_by_dropping(shrinker *self);
void shrink_by_folding(shrinker *self);

/* These make what is left plainer. */
void shrink_calls(shrinker *self);
void shrink_by_marking(shrinker *self);
void shrink_by_listing_inputs(shrinker *self);
void shrink_ranges(shrinker *self);
void shrink_registers(shrinker *self);
void shrink_values(shrinker *self);

/* Numbers the labels in order, and sorts each step's givens. */
void shrink_by_tidying(shrinker *self);

#endif
