/* JSON laid out as a person would: what fits on a line stays on one, and code has a line each. */
#ifndef CONFORMANCE_FUZZ_LAYOUT_H
#define CONFORMANCE_FUZZ_LAYOUT_H

#include <jansson.h>

/* On the heap. Keys must need no escapes. */
char *layout_json(json_t *root);

#endif
