#include "core/client/world.h"

#include "core/client/io.h"
#include "core/client/vectors.h"

#include <stdlib.h>

sw_world *sw_world_new(const sw_constants *constants)
{
    sw_world *world = calloc(1, sizeof *world);
    if (world == NULL) {
        return NULL;
    }
    world->constants = *constants;
    for (sw_name native = SW_CALL_NOOP; native <= SW_CALL_DO_MULTICALL; native++) {
        sw_number_map_add(&world->natives, constants->value[native], native);
    }
    sw_io_lay_out(world);
    sw_machine_init(&world->machine, constants);
    world->contents = sw_content_pool_new();
    world->start_vectors = world->contents != NULL ? sw_vectors_new(world) : NULL;
    if (world->start_vectors == NULL) {
        sw_world_free(world);
        return NULL;
    }
    return world;
}

void sw_world_free(sw_world *world)
{
    if (world == NULL) {
        return;
    }
    sw_page_cache_free(&world->page_cache);
    sw_block_release(world->start_vectors);
    sw_content_pool_free(world->contents);
    sw_machine_free(&world->machine);
    while (world->spare_count > 0) {
        sw_buffer_free(&world->spare_outputs[--world->spare_count]);
    }
    free(world);
}
