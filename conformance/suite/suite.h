/* A set of vectors, from the user's files and those compiled in. */
#ifndef CONFORMANCE_SUITE_SUITE_H
#define CONFORMANCE_SUITE_SUITE_H

#include "conformance/suite/vector.h"

#include <nettle/sha2.h>

enum { MAX_VECTOR_FILE_SIZE = 16 << 20, MAX_VECTORS = 100000 };

typedef struct {
    document **files;
    size_t file_count;
    vector **vectors;
    size_t count;
    json_t *index;            /* each id's position */
    size_t budget;            /* left for expanding "each" */
    struct sha256_ctx digest; /* of the requested files */
} suite;

void suite_init(suite *set);
void suite_free(suite *set);

/* Each adds requested vectors: from a file or all .json files below a folder, or from memory. */
bool suite_add_path(suite *set, const char *path, sw_error *error);
bool suite_add_text(suite *set, const char *name, const void *text, size_t size, sw_error *error);

/* Adds the standard set. After a user's own it is not requested, and is there only for the basics
 * and for what the user's vectors need. */
bool suite_add_standard(suite *set, sw_error *error);

vector *suite_find(const suite *set, const char *id);

/* "sha256:" and the hexadecimal sum of what a context has taken in. */
char *digest_text(struct sha256_ctx digest);

#endif
