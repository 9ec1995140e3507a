#include "loadgen/engine/devices.h"

#include "core/store.h"
#include "support/alloc.h"

#include <stdlib.h>

bool device_set_init(device_set *set, const scenario *script, const sw_hooks *hooks,
                     sw_budget budget, sw_error *error)
{
    *set = (device_set){
        .world = sw_world_new(&script->constants),
        .items = alloc_array(script->population_count, sizeof *set->items),
        .count = script->population_count,
    };
    bool whole = set->world != NULL;
    for (size_t i = 0; i < set->count; i++) {
        device *kind = &set->items[i];
        sw_profile_init(&kind->profile, &script->constants);
        kind->profile.features = script->populations[i].features;
        kind->profile.hooks = *hooks;
        kind->profile.budget = budget;
        kind->drawing = kind->profile;
        kind->drawing.draws = true;
        if (script->populations[i].warm_cache) {
            kind->cache = sw_store_new();
            whole = whole && kind->cache != NULL;
        }
    }
    if (!whole) {
        device_set_free(set);
        return sw_fail(error, "out of memory");
    }
    return true;
}

void device_set_free(device_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        sw_store_free(set->items[i].cache);
    }
    free(set->items);
    if (set->world != NULL) {
        sw_world_free(set->world);
    }
    *set = (device_set){0};
}
