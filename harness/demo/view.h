/* Shows a player its room: as seat records for the client's code to draw, and, on a client that
 * cannot run that code, also as rectangles. */
#ifndef HARNESS_DEMO_VIEW_H
#define HARNESS_DEMO_VIEW_H

#include "harness/demo/player.h"

void demo_view_show_all(demo_player *player);
void demo_view_show_changes(demo_player *player);

/* The pixels of one rectangle's side, such that the map fits the screen. At least 1. */
uint32_t demo_view_cell_size(const demo_player *player);

#endif
