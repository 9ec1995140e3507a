/* Makes a failing batch as small and plain as it can while the client still fails it. */
#ifndef CONFORMANCE_FUZZ_SHRINK_SHRINK_H
#define CONFORMANCE_FUZZ_SHRINK_SHRINK_H

#include "conformance/fuzz/batch.h"

typedef struct {
    specimen *cases;
    size_t count;
    trial shown; /* how the client failed them */
} failure;

/* Every candidate is cleared of open points anew. It stops at the deadline, at an interrupt, or
 * when the client does not come back. */
void failure_shrink(failure *found, const arena *ground, uint64_t deadline);
void failure_free(failure *found);

#endif
