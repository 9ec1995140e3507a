/* A vector's values, worked out to elements. */
#ifndef CONFORMANCE_SCRIPT_SEQUENCE_H
#define CONFORMANCE_SCRIPT_SEQUENCE_H

#include "conformance/script/scope.h"

typedef struct {
    uint32_t value;
    const json_t *rule; /* in a check, what stands in place of an exact value; see rule.h */
} element;

typedef struct {
    element *items;
    size_t count;
} sequence;

void sequence_free(sequence *self);
void sequence_add(sequence *self, element item);

/* Each appends a value's elements; NULL has none. Only a check may hold rules. */
void sequence_read(scope *names, const json_t *value, sequence *out);
void sequence_read_check(scope *names, const json_t *value, sequence *out);
void sequence_read_bytes(scope *names, const json_t *value, sw_buffer *out);

/* An object's "width", 8, 16 or by default 32, in bytes. */
uint8_t sequence_width(scope *names, const json_t *object);

#endif
