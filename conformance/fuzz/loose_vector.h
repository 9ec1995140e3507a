/* A vector that was made in memory, and belongs to no file or suite. */
#ifndef CONFORMANCE_FUZZ_LOOSE_VECTOR_H
#define CONFORMANCE_FUZZ_LOOSE_VECTOR_H

#include "conformance/suite/vector.h"

typedef struct {
    document file;
    vector vector;
} loose_vector;

/* Takes over the reference to `root`. Free it even after a failure; it must not move. */
bool loose_vector_read(loose_vector *self, json_t *root, sw_error *error);
void loose_vector_free(loose_vector *self);

#endif
