/* Expressions and texts in a scenario, which may name a client's variables. */
#ifndef LOADGEN_SCENARIO_VARIABLES_H
#define LOADGEN_SCENARIO_VARIABLES_H

#include "loadgen/scenario.h"

typedef struct {
    const scenario *scenario;
    uint64_t client;
    uint32_t count;
    const uint32_t *input; /* for key, buttons, x and y; NULL where they have no value */
    uint64_t *random;      /* NULL where it may not be drawn from */

    /* Set by an evaluation. */
    bool varied;      /* it named something that differs between clients or times */
    uint64_t columns; /* a bit for each column that it took as a number */
} scope;

/* An expression's value. A constant one must fit 32 bits; one that varies is cut to them. */
bool scope_evaluate(scope *self, const char *expression, uint32_t *value, sw_error *error);

/* False where the expression has no value for this client, as when it divides by zero. */
bool scope_value(scope *self, const scenario_value *value, uint32_t *result);

/* Appends a text with each {column} or {expression} filled in. {{ and }} are plain braces. */
bool scope_expand(scope *self, const char *text, sw_buffer *out, sw_error *error);

/* Whether a name is that of a variable or of one of the protocol's constants. */
bool scope_reserves(const char *name);

#endif
