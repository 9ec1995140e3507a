#include "core/client/budget.h"

#include <stdlib.h>
#include <string.h>

bool sw_budget_take(sw_client *client, size_t size)
{
    if (size > client->memory_left) {
        sw_budget_out_of_memory(client);
        return false;
    }
    client->memory_left -= size;
    return true;
}

void sw_budget_give(sw_client *client, size_t size)
{
    client->memory_left += size;
}

/* Settles an allocation whose `size` bytes have been counted already. */
static void *checked(sw_client *client, void *memory, size_t size)
{
    if (memory == NULL) {
        sw_budget_give(client, size);
        sw_budget_out_of_memory(client);
    }
    return memory;
}

void *sw_budget_alloc(sw_client *client, size_t size)
{
    if (!sw_budget_take(client, size)) {
        return NULL;
    }
    return checked(client, calloc(1, size > 0 ? size : 1), size);
}

void sw_budget_free(sw_client *client, void *memory, size_t size)
{
    if (memory != NULL) {
        sw_budget_give(client, size);
        free(memory);
    }
}

void *sw_budget_grow(sw_client *client, void *memory, size_t size, size_t new_size)
{
    size_t added = new_size - size;
    if (!sw_budget_take(client, added)) {
        return NULL;
    }
    uint8_t *grown = checked(client, realloc(memory, new_size), added);
    if (grown != NULL) {
        memset(grown + size, 0, added);
    }
    return grown;
}

void sw_budget_out_of_memory(sw_client *client)
{
    sw_client_end(client, SW_CAUSE_MEMORY_BUDGET);
}
