#include "core/client/state.h"

enum { CACHE_LINE = 64, WORD = sizeof(uint32_t) };

static void prefetch(const void *start, size_t size)
{
    for (size_t offset = 0; offset < size; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)start + offset);
    }
}

void sw_client_prefetch(const sw_client *client, sw_prefetch part)
{
    if (part == SW_PREFETCH_STATE) {
        prefetch(client, offsetof(sw_client, registers) + SW_SCRATCH_REGISTERS * WORD);
        return;
    }
    __builtin_prefetch(client->banks.items);
    if (part == SW_PREFETCH_CODE) {
        __builtin_prefetch(client->program.pages);
        prefetch(client->registers, sizeof client->registers);
        if (client->banks.count > 0 && client->banks.items[0].elements != NULL) {
            const sw_bank *lowest = &client->banks.items[0];
            size_t size = lowest->size < SW_ZERO_PAGE_WORDS ? lowest->size : SW_ZERO_PAGE_WORDS;
            prefetch(lowest->elements, size * lowest->width);
        }
    }
}
