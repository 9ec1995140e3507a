/* What the demo's tiles look like. */
#ifndef HARNESS_DEMO_ART_H
#define HARNESS_DEMO_ART_H

#include <stddef.h>
#include <stdint.h>

/* 0xAARRGGBB, either opaque or clear. */
uint32_t demo_art_pixel(int tile, int x, int y);

/* 0xRRGGBB, for a client that can only draw rectangles. `tile` is one that the map uses. */
uint32_t demo_art_plain_colour(size_t tile);
uint32_t demo_art_player_colour(size_t seat);

#endif
