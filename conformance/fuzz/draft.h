/* A sample as a vector's "banks", "code" and "steps", with nothing expected yet. */
#ifndef CONFORMANCE_FUZZ_DRAFT_H
#define CONFORMANCE_FUZZ_DRAFT_H

#include "conformance/fuzz/sample.h"
#include "conformance/script/model.h"

#include <jansson.h>

typedef struct {
    json_t *body;

    /* The sample's line for each line of code, and for each step's action. */
    size_t *code_lines;
    size_t *step_lines;
} draft;

void draft_write(draft *self, const sample *source);
void draft_free(draft *self);

json_t *term_json(term value);

/* Lists the value of a register or data address in a "given", "expect" or "data". Neighbouring
 * addresses that come in order share a key. Zero it, and set `object`. */
typedef struct {
    json_t *object;
    json_t *run;
    uint32_t next;
} listing;

void listing_add(listing *self, place at, json_t *value);

#endif
