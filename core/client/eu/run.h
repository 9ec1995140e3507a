/* The execution unit, as the rest of the client sees it. */
#ifndef SW_CLIENT_EU_RUN_H
#define SW_CLIENT_EU_RUN_H

#include "core/client/state.h"

/* False with no execution unit, and while an exception holds code back (A11, O44). */
bool sw_eu_may_run(const sw_client *client);

/* Runs code from `pc`, if it may, with an empty stack and a cycle count of its own. */
void sw_eu_run(sw_client *client, uint32_t pc);

#endif
