/* Headless clients joined to the demo application in memory, with no sockets. */
#ifndef TESTS_KIT_PARTY_H
#define TESTS_KIT_PARTY_H

#include "core/client.h"
#include "harness/demo/player.h"

enum { PARTY_MAX_GUESTS = DEMO_SEAT_COUNT + 1 };

typedef struct {
    sw_profile profile;
    sw_client *client; /* NULL once it has left */
    demo_player player;
    size_t packets; /* that it has received */
    size_t longest_packet;
} guest;

typedef struct {
    demo_content content;
    demo_counts counts;
    demo_game game;
    sw_world *world;
    sw_profile profile; /* for the next guest */
    guest guests[PARTY_MAX_GUESTS];
    size_t count;
} party;

/* With NULL, the default constants. An exception on a client, or a drop, fails the test. */
void party_start(party *self, const sw_constants *constants);
void party_end(party *self);

/* Connects a client, with `store` or one of its own, and sees that it gets ready. */
guest *party_join(party *self, sw_store *store);
void party_leave(guest *who);

/* Passes bytes both ways until all is quiet, and again after each frame. */
void party_run(party *self, int frames);

uint32_t guest_peek(const guest *who, uint32_t address);

#endif
