/* What the clients of a run are made from: one world, and a profile and a cache for each
 * population. It is set up before any fork, so that every worker inherits the warm caches. */
#ifndef LOADGEN_ENGINE_DEVICES_H
#define LOADGEN_ENGINE_DEVICES_H

#include "core/client.h"
#include "loadgen/scenario.h"

typedef struct {
    sw_profile profile;
    sw_profile drawing; /* the same, for the client whose screen is sampled */
    sw_store *cache;    /* NULL unless the population's cache is warm */
} device;

typedef struct {
    sw_world *world;
    device *items; /* by population */
    size_t count;
} device_set;

/* Warm caches start out empty. A failure leaves nothing to free. */
bool device_set_init(device_set *set, const scenario *script, const sw_hooks *hooks,
                     sw_budget budget, sw_error *error);
void device_set_free(device_set *set);

#endif
