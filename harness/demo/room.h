/* Rooms of a few seats. A player sees only its own room, which bounds the work for each move. */
#ifndef HARNESS_DEMO_ROOM_H
#define HARNESS_DEMO_ROOM_H

#include "harness/demo/island.h"

#include <sys/queue.h>

struct demo_player;

typedef struct {
    struct demo_player *player; /* NULL for an empty seat */
    demo_cell cell;
    demo_cell announced;       /* where the room last heard that it was */
    char name[DEMO_NAME_SIZE]; /* empty until the player is set up, which is when it shows */
    bool changed;              /* since the room last heard */
} demo_seat;

typedef struct demo_room {
    LIST_ENTRY(demo_room) link;
    size_t taken;
    demo_seat seats[DEMO_SEAT_COUNT];
} demo_room;

/* The rooms that have an empty seat. A zeroed one is empty. */
typedef LIST_HEAD(demo_lobby, demo_room) demo_lobby;

/* Seats the player in the lobby's newest room, or in a new one. */
demo_room *demo_room_join(demo_lobby *lobby, struct demo_player *player, size_t *seat);

/* The last to leave frees the room. */
void demo_room_leave(demo_lobby *lobby, demo_room *room, size_t seat);

bool demo_seat_shows(const demo_seat *seat);
uint32_t demo_room_population(const demo_room *room);

#endif
