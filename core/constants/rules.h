/* What a table must be like for the protocol to work with it. */
#ifndef SW_CONSTANTS_RULES_H
#define SW_CONSTANTS_RULES_H

#include "core/constants.h"

typedef struct {
    sw_name name;
    sw_name other;      /* SW_NO_NAME if `name` is at fault alone */
    const char *reason; /* reads on from the one name, or from "A and B" */
} sw_breach;

/* The largest number that a name's field holds. */
uint32_t sw_constants_largest(sw_name name);

/* False, with the first breach, if the table is not valid. */
bool sw_constants_check(const sw_constants *constants, sw_breach *breach);

#endif
