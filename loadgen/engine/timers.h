/* Exact timers, in order of their due time. Each is known by a small number that its owner picks,
 * so ordering them touches two compact arrays and never a client. A zeroed set is empty. */
#ifndef LOADGEN_ENGINE_TIMERS_H
#define LOADGEN_ENGINE_TIMERS_H

#include "core/client.h"

typedef struct {
    uint64_t due;
    uint32_t id;
} timer;

typedef struct {
    timer *heap;      /* four children to a node, which halves the depth */
    uint32_t *places; /* by id: its place in the heap plus one, or 0 */
    uint32_t count;
    uint32_t capacity;
} timers;

void timers_free(timers *set);

/* Sets or moves a timer. SW_NEVER cancels it. */
void timers_set(timers *set, uint32_t id, uint64_t due);

/* SW_NEVER if it is not set. */
static inline uint64_t timers_due(const timers *set, uint32_t id)
{
    return id < set->capacity && set->places[id] != 0 ? set->heap[set->places[id] - 1].due
                                                      : SW_NEVER;
}

/* The earliest, which stays set until it is moved or cancelled. Due at SW_NEVER if there is none.
 */
static inline timer timers_first(const timers *set)
{
    return set->count > 0 ? set->heap[0] : (timer){SW_NEVER, 0};
}

#endif
