#include "harness/demo/view.h"

#include "harness/demo/art.h"

#include <string.h>

static bool server_draws(const demo_player *player)
{
    return !player->session.runs_code && player->session.width > 0;
}

uint32_t demo_view_cell_size(const demo_player *player)
{
    uint32_t across = player->session.width / (uint32_t)DEMO_COLUMNS;
    uint32_t down = player->session.height / (uint32_t)DEMO_ROWS;
    uint32_t size = across < down ? across : down;
    return size > 0 ? size : 1;
}

static uint32_t colour_of(const demo_room *room, demo_cell cell)
{
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        const demo_seat *seat = &room->seats[i];
        if (demo_seat_shows(seat) && seat->cell.x == cell.x && seat->cell.y == cell.y) {
            return demo_art_player_colour(i);
        }
    }
    return demo_art_plain_colour(demo_island_tile(cell));
}

static void paint(demo_player *player, demo_cell first, uint32_t cells)
{
    uint32_t size = demo_view_cell_size(player);
    demo_send_call(&player->out, SW_CALL_CLEAR_AREA,
                   DEMO_WORDS(first.x * size, first.y * size, cells * size, size,
                              colour_of(player->room, first)));
}

/* One rectangle for each run of a colour. */
static void paint_row(demo_player *player, uint8_t y)
{
    demo_cell first = {0, y};
    for (demo_cell next = {1, y}; next.x <= DEMO_COLUMNS; next.x++) {
        if (next.x == DEMO_COLUMNS ||
            colour_of(player->room, next) != colour_of(player->room, first)) {
            paint(player, first, (uint32_t)(next.x - first.x));
            first = next;
        }
    }
}

static void encode_seat(const demo_seat *seat, uint8_t record[DEMO_SEAT_SIZE])
{
    record[DEMO_SEAT_X] = seat->cell.x;
    record[DEMO_SEAT_Y] = seat->cell.y;
    record[DEMO_SEAT_NAME_LENGTH] = (uint8_t)strlen(seat->name);
    memcpy(record + DEMO_SEAT_NAME, seat->name, DEMO_NAME_SIZE);
}

static void ask_for_redraw(demo_player *player)
{
    demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_PLAYERS,
                    DEMO_WORDS(demo_room_population(player->room), 1));
}

void demo_view_show_all(demo_player *player)
{
    uint8_t records[DEMO_SEAT_COUNT][DEMO_SEAT_SIZE];
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        encode_seat(&player->room->seats[i], records[i]);
    }
    demo_send_bytes(&player->out, SW_DATA_MEM, DEMO_AT_SEATS, records, sizeof records);
    for (size_t y = 0; y < DEMO_ROWS && server_draws(player); y++) {
        paint_row(player, (uint8_t)y);
    }
    ask_for_redraw(player);
}

void demo_view_show_changes(demo_player *player)
{
    for (uint32_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        const demo_seat *seat = &player->room->seats[i];
        if (!seat->changed) {
            continue;
        }
        uint8_t record[DEMO_SEAT_SIZE];
        encode_seat(seat, record);
        demo_send_bytes(&player->out, SW_DATA_MEM, DEMO_AT_SEATS + i * DEMO_SEAT_SIZE, record,
                        sizeof record);
        if (server_draws(player)) {
            /* A player who came after the last announcement saw this one at its start. */
            paint(player, demo_island_start(i), 1);
            paint(player, seat->announced, 1);
            paint(player, seat->cell, 1);
        }
    }
    ask_for_redraw(player);
}
