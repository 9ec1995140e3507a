/* What a player does, and the server's answer to it. */
#ifndef HARNESS_DEMO_PLAY_H
#define HARNESS_DEMO_PLAY_H

#include "harness/demo/player.h"

void demo_play_key(demo_player *player, uint32_t key, bool down);
void demo_play_click(demo_player *player, uint32_t x, uint32_t y, bool down);

/* Takes the word that the client's code sends back. False if that code cannot have made it. */
bool demo_play_pose(demo_player *player, uint32_t pose);

/* A login is the event, and then the text, which the server asks for and may get in pieces. False
 * for data that it did not ask for. */
void demo_play_text_entered(demo_player *player);
bool demo_play_text(demo_player *player, uint32_t address, const uint8_t *bytes, size_t size);

/* After moves: tells the room all that has changed in it, and then confirms them. */
void demo_play_announce(demo_player *player);

#endif
