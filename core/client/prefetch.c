#include "core/client/media_state.h"

/* Of anything longer than MOST, a turn is likely to touch only a small part. */
enum { CACHE_LINE = 64, WORD = sizeof(uint32_t), MOST = 16 * CACHE_LINE };

/* Each of these is inlined by force, as GCC drops a call to a function that only prefetches. */
#define HINT static inline __attribute__((always_inline)) void

HINT prefetch(const void *start, size_t size)
{
    if (start == NULL || size == 0) {
        return;
    }
    size = size < MOST ? size : MOST;
    for (size_t offset = 0; offset < size; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)start + offset);
    }
    __builtin_prefetch((const char *)start + size - 1);
}

HINT prefetch_groups(const uint32_t *words, unsigned groups)
{
    for (; groups != 0; groups &= groups - 1) {
        const uint32_t *group = words + __builtin_ctz(groups) * SW_FOOTPRINT_GROUP;
        __builtin_prefetch(group);
        __builtin_prefetch(group + SW_FOOTPRINT_GROUP - 1);
    }
}

HINT prefetch_code(const sw_client *client)
{
    prefetch(client->program.pages, client->program.page_count * sizeof(sw_page));
    prefetch(client->media, sizeof *client->media);
    prefetch(client->watches, CACHE_LINE);
    prefetch_groups(client->registers, client->program.footprint.registers);
}

HINT prefetch_data(const sw_client *client)
{
    if (client->media != NULL) {
        prefetch(client->media->images.items, client->media->images.count * sizeof(sw_image));
    }
    const sw_bank *lowest = client->banks.items;
    if (lowest != NULL && lowest->size * lowest->width >= SW_ZERO_PAGE_WORDS * WORD) {
        prefetch_groups(lowest->elements, client->program.footprint.zero_page);
    }
}

void sw_client_prefetch(const sw_client *client, sw_prefetch part)
{
    switch (part) {
    case SW_PREFETCH_STATE:
        prefetch(client, offsetof(sw_client, registers) + SW_SCRATCH_REGISTERS * WORD);
        break;
    case SW_PREFETCH_BANKS:
        prefetch(client->banks.items, client->banks.count * sizeof(sw_bank));
        break;
    case SW_PREFETCH_CODE:
        prefetch_code(client);
        break;
    case SW_PREFETCH_DATA:
        prefetch_data(client);
        break;
    }
}
