/* A vector as loaded: what can be known of it without a client. docs/vectors.md gives the format.
 */
#ifndef CONFORMANCE_SUITE_VECTOR_H
#define CONFORMANCE_SUITE_VECTOR_H

#include "conformance/suite/template.h"
#include "support/document.h"
#include "support/string_list.h"

enum { MAX_CASES = 4096, MAX_STEPS = 1024, OPEN_POINT_COUNT = 46 };

typedef enum { SETUP_KNOWN, SETUP_NONE, SETUP_FRESH } setup_kind;

typedef struct vector {
    const document *file;
    filled body;
    const char *id;
    const char *why;
    const char *spec;
    string_list covers;
    string_list rulings;
    string_list needs;
    string_list provides;
    setup_kind setup;
    bool may_close;
    bool wipes;
    bool strict_only;
    bool attended;
    string_list case_names; /* empty without a table */
    json_t *rows;           /* in the same order */

    bool requested; /* of the set to be run, rather than of the standard set behind a user's */
    bool selected;  /* requested, and let through by the filters */
    bool known_failing;
    bool *case_selected; /* or NULL for all */
} vector;

/* The keys of a step, NULL-ended. */
extern const char *const step_keys[];

/* Reads `source` with one entry of its "each", or NULL, filled in. Free it even after a failure. */
bool vector_read(vector *self, const document *file, const json_t *source, const json_t *values,
                 size_t *budget, sw_error *error);
void vector_free(vector *self);

/* At least 1. */
size_t vector_case_count(const vector *self);
char *vector_case_id(const vector *self, size_t index);

/* The vector with one row of its table filled in. Free it even after a failure. */
bool vector_fill_case(const vector *self, size_t index, filled *out, size_t *budget,
                      sw_error *error);

/* Whether it is one of those that every run starts with, and stops at. */
bool vector_is_basic(const vector *self);

#endif
