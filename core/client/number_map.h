/* Finds what a protocol number stands for, however sparse a port's numbers are. */
#ifndef SW_CLIENT_NUMBER_MAP_H
#define SW_CLIENT_NUMBER_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SW_NUMBER_MAP_SIZE = 256 };

/* A zeroed one is empty. It must never be filled. */
typedef struct {
    struct {
        uint32_t number;
        uint16_t meaning;
        bool used;
    } entries[SW_NUMBER_MAP_SIZE];
} sw_number_map;

/* The entry that holds a number, or the free one where it would go. */
static inline size_t sw_number_map_place(const sw_number_map *map, uint32_t number)
{
    size_t place = number % SW_NUMBER_MAP_SIZE;
    while (map->entries[place].used && map->entries[place].number != number) {
        place = (place + 1) % SW_NUMBER_MAP_SIZE;
    }
    return place;
}

static inline void sw_number_map_add(sw_number_map *map, uint32_t number, unsigned meaning)
{
    size_t place = sw_number_map_place(map, number);
    map->entries[place].number = number;
    map->entries[place].meaning = (uint16_t)meaning;
    map->entries[place].used = true;
}

static inline unsigned sw_number_map_get(const sw_number_map *map, uint32_t number,
                                         unsigned otherwise)
{
    size_t place = sw_number_map_place(map, number);
    return map->entries[place].used ? map->entries[place].meaning : otherwise;
}

#endif
