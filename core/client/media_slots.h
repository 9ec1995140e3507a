/* A sparse table of numbered things, such as images. A zeroed one is empty. An item is a struct
 * that starts with its uint32_t number, and every call on one table gives the same item size. */
#ifndef SW_CLIENT_MEDIA_SLOTS_H
#define SW_CLIENT_MEDIA_SLOTS_H

#include "core/client.h"

typedef struct {
    void *items; /* in order of number */
    uint32_t count;
    uint32_t capacity;
} sw_slots;

static inline uint32_t *sw_slots_at(const sw_slots *slots, size_t item_size, uint32_t index)
{
    return (uint32_t *)((char *)slots->items + index * item_size);
}

/* The index of the first item that is not below `number`. */
static inline uint32_t sw_slots_search(const sw_slots *slots, size_t item_size, uint32_t number)
{
    uint32_t low = 0;
    for (uint32_t high = slots->count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (*sw_slots_at(slots, item_size, middle) < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static inline void *sw_slots_find(const sw_slots *slots, size_t item_size, uint32_t number)
{
    uint32_t index = sw_slots_search(slots, item_size, number);
    return index < slots->count && *sw_slots_at(slots, item_size, index) == number
               ? sw_slots_at(slots, item_size, index)
               : NULL;
}

/* Finds an item, or adds a zeroed one, which may move the others. NULL if that ended the client. */
void *sw_slots_claim(sw_slots *slots, size_t item_size, uint32_t number, sw_client *client);
void sw_slots_clear(sw_slots *slots, size_t item_size, sw_client *client);

#endif
