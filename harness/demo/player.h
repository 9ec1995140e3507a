/* One client of the demo: packets in, packets out, and no socket. */
#ifndef HARNESS_DEMO_PLAYER_H
#define HARNESS_DEMO_PLAYER_H

#include "harness/demo/content.h"
#include "harness/demo/outbox.h"
#include "harness/demo/room.h"

enum {
    DEMO_MAX_INCOMING = 4096, /* the longest packet that a client may send */
    DEMO_MAX_BACKLOG = 65536  /* the most output that is kept for a client */
};

/* What the players of one process share. */
typedef struct {
    const demo_content *content;
    demo_counts *counts;
    demo_lobby lobby;
} demo_game;

typedef enum {
    DEMO_AWAITING_FEATURES,
    DEMO_LOOKING_UP_TILES,
    DEMO_UPLOADING_TILES,
    DEMO_PLAYING,
    DEMO_FETCHING_NAME /* and playing */
} demo_stage;

/* What is known of a client since its last FeaturePacket. */
typedef struct {
    demo_stage stage;
    bool runs_code; /* otherwise the server moves it, and draws for it */
    uint16_t width; /* 0 with no screen */
    uint16_t height;
    uint32_t keys;
    uint32_t clicks;
    uint32_t moves;
    char typed[DEMO_NAME_SIZE];
} demo_session;

typedef struct demo_player {
    demo_game *game;
    demo_room *room;
    size_t seat;
    demo_session session;
    demo_outbox out;
    sw_buffer partial; /* the start of a packet */
} demo_player;

/* Takes a seat. The player must not move in memory until it is freed. */
void demo_player_init(demo_player *player, demo_game *game);
void demo_player_free(demo_player *player);

/* Takes bytes from the client, split anywhere, and answers into `player->out`. `*room_told` says
 * that the others in the room have output too. */
demo_drop demo_player_receive(demo_player *player, const uint8_t *bytes, size_t size,
                              bool *room_told);

/* Whether the output that is waiting is a reason to drop the player. */
demo_drop demo_player_check_backlog(const demo_player *player);

static inline demo_seat *demo_player_seat(const demo_player *player)
{
    return &player->room->seats[player->seat];
}

static inline bool demo_player_is_ready(const demo_player *player)
{
    return player->session.stage >= DEMO_PLAYING;
}

#endif
