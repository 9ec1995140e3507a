#include "loadgen/engine/timers.h"

#include "support/alloc.h"

#include <stdlib.h>

enum { CHILDREN = 4 };

void timers_free(timers *set)
{
    free(set->heap);
    free(set->places);
    *set = (timers){0};
}

static void put(timers *set, uint32_t place, timer entry)
{
    set->heap[place] = entry;
    set->places[entry.id] = place + 1;
}

static uint32_t earliest_child(const timers *set, uint32_t first)
{
    uint32_t end = set->count - first < CHILDREN ? set->count : first + CHILDREN;
    uint32_t earliest = first;
    for (uint32_t child = first + 1; child < end; child++) {
        earliest = set->heap[child].due < set->heap[earliest].due ? child : earliest;
    }
    return earliest;
}

/* Puts `entry` where it belongs, starting from a vacant place. */
static void sift(timers *set, uint32_t place, timer entry)
{
    while (place > 0 && entry.due < set->heap[(place - 1) / CHILDREN].due) {
        put(set, place, set->heap[(place - 1) / CHILDREN]);
        place = (place - 1) / CHILDREN;
    }
    while (place * CHILDREN + 1 < set->count) {
        uint32_t child = earliest_child(set, place * CHILDREN + 1);
        if (set->heap[child].due >= entry.due) {
            break;
        }
        put(set, place, set->heap[child]);
        place = child;
    }
    put(set, place, entry);
}

static void cancel(timers *set, uint32_t id)
{
    uint32_t place = set->places[id] - 1;
    set->places[id] = 0;
    if (place != --set->count) {
        sift(set, place, set->heap[set->count]);
    }
}

void timers_set(timers *set, uint32_t id, uint64_t due)
{
    if (due == timers_due(set, id)) {
        return;
    }
    if (due == SW_NEVER) {
        cancel(set, id);
        return;
    }
    for (; set->capacity <= id; set->capacity++) {
        set->heap = alloc_grow(set->heap, set->capacity, sizeof *set->heap);
        set->places = alloc_grow(set->places, set->capacity, sizeof *set->places);
    }
    sift(set, set->places[id] != 0 ? set->places[id] - 1 : set->count++, (timer){due, id});
}
