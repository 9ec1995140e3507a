#include "harness/demo/play.h"

#include "harness/demo/font.h"
#include "harness/demo/view.h"

#include <string.h>

/* A step into a wall counts as a move, so that every attempt has an answer to await. */
static void move_to(demo_player *player, uint32_t x, uint32_t y)
{
    if (demo_island_is_open(x, y)) {
        demo_seat *seat = demo_player_seat(player);
        seat->cell = (demo_cell){(uint8_t)x, (uint8_t)y};
        seat->changed = true;
    }
    player->session.moves++;
    player->game->counts->of[DEMO_MOVES]++;
}

static bool server_moves(const demo_player *player)
{
    return !player->session.runs_code && demo_player_is_ready(player);
}

static void step(demo_player *player, uint32_t key)
{
    const uint32_t *number = player->out.constants->value;
    demo_cell from = demo_player_seat(player)->cell;
    if (key == number[SW_KEY_LEFT] || key == 'a') {
        move_to(player, from.x - 1U, from.y);
    } else if (key == number[SW_KEY_RIGHT] || key == 'd') {
        move_to(player, from.x + 1U, from.y);
    } else if (key == number[SW_KEY_UP] || key == 'w') {
        move_to(player, from.x, from.y - 1U);
    } else if (key == number[SW_KEY_DOWN] || key == 's') {
        move_to(player, from.x, from.y + 1U);
    }
}

void demo_play_key(demo_player *player, uint32_t key, bool down)
{
    player->session.keys++;
    player->game->counts->of[DEMO_KEYS_ANSWERED]++;
    demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_KEYS,
                    DEMO_WORDS(player->session.keys, key));
    if (down && server_moves(player)) {
        step(player, key);
    }
}

void demo_play_click(demo_player *player, uint32_t x, uint32_t y, bool down)
{
    player->session.clicks++;
    player->game->counts->of[DEMO_CLICKS_ANSWERED]++;
    demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_CLICKS, &player->session.clicks, 1);
    if (down && server_moves(player)) {
        uint32_t size = demo_view_cell_size(player);
        move_to(player, x / size, y / size);
    }
}

bool demo_play_pose(demo_player *player, uint32_t pose)
{
    uint32_t x = pose & UINT8_MAX;
    uint32_t y = pose >> 8 & UINT8_MAX;
    if (!demo_player_is_ready(player) || !demo_island_is_open(x, y)) {
        return false;
    }
    move_to(player, x, y);
    return true;
}

void demo_play_text_entered(demo_player *player)
{
    if (player->session.stage == DEMO_PLAYING) {
        player->session.stage = DEMO_FETCHING_NAME;
        demo_send_call(&player->out, SW_CALL_SEND_DATA, DEMO_WORDS(DEMO_AT_TYPED, DEMO_NAME_SIZE));
    }
}

/* Keeps a glyph for each UTF-8 character. With nothing typed, the guest's name stays. */
static void rename_seat(demo_seat *seat, const char *typed)
{
    size_t length = 0;
    for (size_t i = 0; i < DEMO_NAME_SIZE - 1 && typed[i] != '\0'; i++) {
        unsigned char byte = (unsigned char)typed[i];
        if ((byte & 0xC0) != 0x80) {
            seat->name[length++] = demo_font_character(byte);
            seat->name[length] = '\0';
        }
    }
    seat->changed = true;
}

bool demo_play_text(demo_player *player, uint32_t address, const uint8_t *bytes, size_t size)
{
    uint32_t at = address - DEMO_AT_TYPED;
    if (player->session.stage != DEMO_FETCHING_NAME || at > DEMO_NAME_SIZE ||
        size > DEMO_NAME_SIZE - at) {
        return false;
    }
    memcpy(player->session.typed + at, bytes, size);
    if (at + size == DEMO_NAME_SIZE) {
        rename_seat(demo_player_seat(player), player->session.typed);
        player->session.stage = DEMO_PLAYING;
        player->game->counts->of[DEMO_LOGINS]++;
        demo_view_show_changes(player);
        demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_LOGGED_IN, DEMO_WORDS(1));
    }
    return true;
}

void demo_play_announce(demo_player *player)
{
    demo_seat *seats = player->room->seats;
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        if (seats[i].player != NULL && demo_player_is_ready(seats[i].player)) {
            demo_view_show_changes(seats[i].player);
        }
    }
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        seats[i].announced = seats[i].cell;
        seats[i].changed = false;
    }
    if (!player->session.runs_code) {
        demo_cell cell = demo_player_seat(player)->cell;
        demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_X, DEMO_WORDS(cell.x, cell.y));
    }
    demo_send_words(&player->out, SW_DATA_MEM, DEMO_WORD_MOVES, &player->session.moves, 1);
}
