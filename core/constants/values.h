/* Works out what a file's definitions come to. */
#ifndef SW_CONSTANTS_VALUES_H
#define SW_CONSTANTS_VALUES_H

#include "core/constants.h"
#include "core/constants/definitions.h"

/* Set the first three and zero the rest. */
typedef struct {
    const char *text;
    sw_definitions *found;
    const sw_constants *defaults; /* for our names that the file uses but does not define */
    const sw_token *fault;        /* where the last failure lies */
    sw_error cause;
    bool names_unknown; /* the failure is that the name at `fault` has no definition */
    bool is_fatal;      /* it cannot be put down to code that only looks like a definition */
    int depth;
    size_t work;
} sw_evaluator;

/* Fills in the entry's value and place. */
bool sw_evaluator_settle(sw_evaluator *self, sw_entry *entry);

#endif
