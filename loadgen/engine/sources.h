/* The local addresses that clients connect from. Each has a range of ports of its own. With none,
 * as in a zeroed set, the system picks one. */
#ifndef LOADGEN_ENGINE_SOURCES_H
#define LOADGEN_ENGINE_SOURCES_H

#include "support/route.h"

typedef struct {
    address *items;
    size_t count;
} source_set;

void source_set_free(source_set *set);

/* Adds an address of this machine, of a family that the target has. A repeat adds nothing. */
bool source_set_add(source_set *set, const char *host, const route *target, sw_error *error);

/* Takes from the target the addresses that no source can reach. An empty set reaches all. */
void source_set_narrow(const source_set *set, route *target);

/* For an empty set and a target on IPv4 loopback: adds as many loopback addresses as `connections`
 * call for, when one has `ports`. */
void source_set_spread(source_set *set, const route *target, uint64_t connections, uint64_t ports);

/* The address for the nth client's connection to `server`, or NULL to let the system pick. */
const address *source_set_pick(const source_set *set, uint64_t nth, const address *server);

#endif
