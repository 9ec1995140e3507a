/* Which vectors a run takes, and which it expects to fail. A pattern is a glob over ids, the folder
 * part of ids ("opcode/min"), or the id of one case. */
#ifndef CONFORMANCE_SUITE_SELECT_H
#define CONFORMANCE_SUITE_SELECT_H

#include "conformance/suite/suite.h"

typedef struct {
    const char *const *only;
    size_t only_count;
    const char *const *skip;
    size_t skip_count;
    bool attended;
} selection;

/* Fails on a pattern that matches nothing, and if nothing is left. */
bool suite_select(suite *set, const selection *filters, sw_error *error);

/* Reads a file of patterns, one a line, with comments after a `#` that starts a word. Fails on one
 * that matches nothing. */
bool suite_mark_known_failing(suite *set, const char *path, sw_error *error);

#endif
