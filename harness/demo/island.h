/* The map that every room plays on. */
#ifndef HARNESS_DEMO_ISLAND_H
#define HARNESS_DEMO_ISLAND_H

#include "harness/demo/layout.h"

typedef struct {
    uint8_t x;
    uint8_t y;
} demo_cell;

/* `cell` is on the map. */
uint8_t demo_island_tile(demo_cell cell);

/* False off the map too. */
bool demo_island_is_open(uint32_t x, uint32_t y);

/* Where the player in a seat starts. The four cells around it are open. */
demo_cell demo_island_start(size_t seat);

#endif
