#include "core/client/media_slots.h"

#include "core/client/budget.h"

#include <string.h>

static bool grow(sw_slots *slots, size_t item_size, sw_client *client)
{
    uint32_t capacity = slots->capacity ? 2 * slots->capacity : 1;
    void *items = sw_budget_alloc(client, capacity * item_size);
    if (!items) {
        return false;
    }
    if (slots->items) {
        memcpy(items, slots->items, slots->count * item_size);
    }
    sw_budget_free(client, slots->items, slots->capacity * item_size);
    slots->items = items;
    slots->capacity = capacity;
    return true;
}

void *sw_slots_claim(sw_slots *slots, size_t item_size, uint32_t number, sw_client *client)
{
    uint32_t *item = sw_slots_find(slots, item_size, number);
    if (item) {
        return item;
    }
    uint32_t index = sw_slots_search(slots, item_size, number);
    uint32_t later = slots->count - index;
    if (!sw_budget_work(client, later) ||
        (slots->count == slots->capacity && !grow(slots, item_size, client))) {
        return NULL;
    }
    item = sw_slots_at(slots, item_size, index);
    memmove((char *)item + item_size, item, later * item_size);
    memset(item, 0, item_size);
    *item = number;
    slots->count++;
    return item;
}

void sw_slots_clear(sw_slots *slots, size_t item_size, sw_client *client)
{
    sw_budget_free(client, slots->items, slots->capacity * item_size);
    *slots = (sw_slots){0};
}
