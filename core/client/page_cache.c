#include "core/client/page_cache.h"

#include "core/client/eu/decode.h"
#include "core/client/world.h"

static void release(sw_page_cache *cache, size_t slot)
{
    sw_block_release(cache->sources[slot].words);
    sw_block_release(cache->sources[slot].next_words);
    sw_block_release(cache->ops[slot]);
}

void sw_page_cache_free(sw_page_cache *cache)
{
    for (size_t slot = 0; slot < SW_PAGE_CACHE_SIZE; slot++) {
        release(cache, slot);
    }
}

static bool same_source(const sw_page_source *a, const sw_page_source *b)
{
    return a->words == b->words && a->next_words == b->next_words && a->number == b->number &&
           a->program_size == b->program_size;
}

sw_op *sw_page_cache_get(sw_world *world, const sw_program_memory *program,
                         const sw_page_source *source)
{
    sw_page_cache *cache = &world->page_cache;
    size_t slot = source->number % SW_PAGE_CACHE_SIZE;
    if (cache->ops[slot] == NULL || !same_source(&cache->sources[slot], source)) {
        sw_op *ops = sw_block_new(SW_PAGE_OPS_SIZE);
        if (ops == NULL) {
            return NULL;
        }
        sw_decode_page(&world->machine, program, source->number * SW_PAGE_WORDS, ops);
        sw_block_hold(source->words);
        sw_block_hold(source->next_words);
        release(cache, slot);
        cache->sources[slot] = *source;
        cache->ops[slot] = sw_block_share(ops, world->contents);
    }
    return sw_block_hold(cache->ops[slot]);
}
