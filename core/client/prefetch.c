#include "core/client/media_state.h"

/* Of anything longer than MOST, a turn is likely to touch only a small part. */
enum { CACHE_LINE = 64, WORD = sizeof(uint32_t), MOST = SW_ZERO_PAGE_WORDS * WORD };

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

HINT prefetch_code(const sw_client *client)
{
    prefetch(client->program.pages, client->program.page_count * sizeof(sw_page));
    prefetch(client->media, sizeof *client->media);
    prefetch(client->watches, 1);
    prefetch(client->registers, sizeof client->registers);
}

HINT prefetch_data(const sw_client *client)
{
    if (client->media != NULL) {
        prefetch(client->media->images.items, client->media->images.count * sizeof(sw_image));
    }
    if (client->banks.count > 0) {
        const sw_bank *lowest = &client->banks.items[0];
        prefetch(lowest->elements, (size_t)lowest->size * lowest->width);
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
