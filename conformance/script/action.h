/* The sending half of a step: its writes, and its action. */
#ifndef CONFORMANCE_SCRIPT_ACTION_H
#define CONFORMANCE_SCRIPT_ACTION_H

#include "conformance/script/builder.h"

/* A step, with the writes that come before its own. */
typedef struct {
    const json_t *keys;
    const json_t *first_given; /* or NULL */
    bool runs_by_default;
    bool wrapped; /* its code runs with R0 to R15 copied in from their shadows, and back */
} step;

/* Whether the step lists any of R0 to R15. */
bool step_lists_scratch(builder *self, const step *source);

/* Where a listed place lies: its shadow, for R0 to R15 in a wrapped step. */
place step_locate(builder *self, const step *source, place at, const json_t *where);

/* Writes the step's packets, and says in the segment how they are to be sent. */
void action_write(builder *self, const step *source);

/* Appends the packets of a list of steps. */
void action_write_package(scope *names, const json_t *steps, sw_buffer *out);

#endif
