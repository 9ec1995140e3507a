/* Takes a player from its FeaturePacket to ready. */
#ifndef HARNESS_DEMO_SETUP_H
#define HARNESS_DEMO_SETUP_H

#include "harness/demo/player.h"

/* A client that has been reset sends its features again, and starts over in the same seat. */
demo_drop demo_setup_begin(demo_player *player, const sw_packet *features_packet);

/* Takes a VEC_RESULT. */
void demo_setup_result(demo_player *player, uint32_t function, uint32_t code);

#endif
