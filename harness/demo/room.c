#include "harness/demo/room.h"

#include "support/alloc.h"

#include <stdlib.h>

static demo_room *open_room(demo_lobby *lobby)
{
    demo_room *room = alloc_array(1, sizeof *room);
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        room->seats[i].announced = demo_island_start(i);
    }
    LIST_INSERT_HEAD(lobby, room, link);
    return room;
}

demo_room *demo_room_join(demo_lobby *lobby, struct demo_player *player, size_t *seat)
{
    demo_room *room = LIST_EMPTY(lobby) ? open_room(lobby) : LIST_FIRST(lobby);
    *seat = 0;
    while (room->seats[*seat].player != NULL) {
        (*seat)++;
    }
    room->seats[*seat].player = player;
    room->seats[*seat].cell = demo_island_start(*seat);
    if (++room->taken == DEMO_SEAT_COUNT) {
        LIST_REMOVE(room, link);
    }
    return room;
}

void demo_room_leave(demo_lobby *lobby, demo_room *room, size_t seat)
{
    demo_seat *left = &room->seats[seat];
    *left = (demo_seat){.announced = left->announced, .changed = true};
    if (room->taken-- == DEMO_SEAT_COUNT) {
        LIST_INSERT_HEAD(lobby, room, link);
    }
    if (room->taken == 0) {
        LIST_REMOVE(room, link);
        free(room);
    }
}

bool demo_seat_shows(const demo_seat *seat)
{
    return seat->name[0] != '\0';
}

uint32_t demo_room_population(const demo_room *room)
{
    uint32_t count = 0;
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        count += demo_seat_shows(&room->seats[i]);
    }
    return count;
}
