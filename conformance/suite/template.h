/* JSON with `{name}` filled in, which still knows where in its file each part came from. */
#ifndef CONFORMANCE_SUITE_TEMPLATE_H
#define CONFORMANCE_SUITE_TEMPLATE_H

#include "core/error.h"

#include <jansson.h>

typedef struct filled {
    json_t *root;
    const struct filled *parent; /* that the source was part of, or NULL */
    json_t *copies;              /* each value that was changed, then its source */
} filled;

/* Fills in an object from the members of `values`, and leaves out the members named in the
 * NULL-ended `dropped`. Other names in braces stay. The work done is taken from `*budget`. */
bool template_fill(filled *out, const json_t *source, const filled *parent, const json_t *values,
                   const char *const *dropped, size_t *budget, sw_error *error);
void filled_free(filled *self);

/* The value in the file that `value` was made from. */
const json_t *filled_origin(const filled *self, const json_t *value);

#endif
