/* Writes down what our client did in one step, as the checks of a vector. */
#ifndef CONFORMANCE_FUZZ_EXPECTATION_H
#define CONFORMANCE_FUZZ_EXPECTATION_H

#include "conformance/fuzz/guard/guard.h"
#include "conformance/fuzz/specimen.h"

typedef struct {
    const guard *watch;
    const puppet *client;     /* which has run the step's packets as they are */
    const sw_buffer *answers; /* what it sent */
    const specimen *made;
    size_t first_effect; /* the rest of the specimen's are the step's */
} step_record;

/* Adds "expect", "raises", "events" and "data", where there is something to list. */
void expectation_write(json_t *step, const step_record *record);

#endif
