#include "core/client/state.h"

enum { CACHE_LINE = 64 };

static void prefetch(const void *start, size_t size)
{
    for (size_t offset = 0; offset < size; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)start + offset);
    }
}

void sw_client_prefetch(const sw_client *client, bool for_code)
{
    size_t head = offsetof(sw_client, registers) + SW_SCRATCH_REGISTERS * sizeof(uint32_t);
    prefetch(client, for_code ? sizeof *client : head);
    __builtin_prefetch(client->banks.items);
    if (for_code) {
        __builtin_prefetch(client->program.pages);
    }
}
