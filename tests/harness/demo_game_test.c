/* The demo application, played by real clients. */
#include "core/media/png.h"
#include "core/store.h"
#include "harness/demo/art.h"
#include "tests/kit/kit.h"
#include "tests/kit/party.h"
#include "tests/kit/shuffle.h"

#include <stdlib.h>

static party all;

#define NUMBER(name) (all.content.constants.value[SW_##name])

static void tap(const guest *who, uint32_t key)
{
    sw_client_key(who->client, key, true, 0);
    sw_client_key(who->client, key, false, 0);
    party_run(&all, 1);
}

static uint32_t seat_byte(const guest *viewer, const guest *who, uint32_t field)
{
    return guest_peek(viewer, DEMO_AT_SEATS + (uint32_t)who->player.seat * DEMO_SEAT_SIZE + field);
}

static void assert_at(const guest *who, uint32_t x, uint32_t y)
{
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_X), x);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_Y), y);
    ck_assert_uint_eq(demo_player_seat(&who->player)->cell.x, x);
    ck_assert_uint_eq(demo_player_seat(&who->player)->cell.y, y);
}

static uint32_t pixel(const guest *who, uint32_t x, uint32_t y)
{
    sw_buffer png = {0};
    uint32_t width = 0;
    uint32_t height = 0;
    ck_assert(sw_client_screenshot(who->client, &png, NULL));
    ck_assert(sw_png_measure(png.data, png.size, &width, &height));
    uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
    ck_assert(sw_png_decode(png.data, png.size, pixels));
    uint32_t colour = pixels[y * width + x] & 0xFFFFFF;
    free(pixels);
    sw_buffer_free(&png);
    return colour;
}

enum { LACKS = -1 };
static const struct {
    sw_name feature;
    int value;
    bool runs_code;
} devices[] = {
    {SW_FV_HAS_EU, 1, true},
    {SW_FV_HAS_SCREEN, LACKS, true},
    {SW_FV_SCREEN_WIDTH, 96, true},
    {SW_FV_MAX_PACKET_SIZE, DEMO_LEAST_PACKET_LIMIT, true},
    {SW_FV_STACK_SIZE, DEMO_STACK_WORDS, true},
    {SW_FV_IMAGE_SLOTS, 1, true},
    {SW_FV_MAX_IMAGE_WIDTH, DEMO_SHEET_SIZE, true},
    {SW_FV_DATA_SIZE, 1, true},
    {SW_FV_HAS_EU, LACKS, false},
    {SW_FV_STACK_SIZE, 2, false},
    {SW_FV_PROGRAM_SIZE, 64, false},
    {SW_FV_IMAGE_SLOTS, 0, false},
    {SW_FV_MAX_IMAGE_WIDTH, DEMO_SHEET_SIZE - 1, false},
    {SW_FV_IMAGE_FORMATS, LACKS, false},
    {SW_FV_RESOURCE_SIZE, 1, false},
    {SW_FV_MEMORY_SIZE, 64, false},
};

static guest *play_a_little(void)
{
    guest *who = party_join(&all, NULL);
    assert_at(who, 9, 4);
    tap(who, NUMBER(KEY_LEFT));
    tap(who, 's');
    assert_at(who, 8, 5);
    ck_assert(sw_client_text(who->client, "ada", 0));
    party_run(&all, DEMO_STEP_FRAMES);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_KEYS), 4);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_MOVES), 2);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_LOGGED_IN), 1);
    return who;
}

START_TEST(every_kind_of_device_can_play_within_its_limits)
{
    party_start(&all, NULL);
    sw_features *features = &all.profile.features;
    features->order = _i % 2 ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
    sw_features_remove(features, devices[_i].feature);
    if (devices[_i].value != LACKS) {
        sw_features_set(features, devices[_i].feature, (uint32_t)devices[_i].value);
    }
    const guest *who = play_a_little();
    ck_assert_uint_le(who->longest_packet, sw_features_get(features, SW_FV_MAX_PACKET_SIZE));
    ck_assert_int_eq(sw_client_counters(who->client).frames > 0, devices[_i].runs_code);
    party_end(&all);
}
END_TEST

START_TEST(it_uses_the_constants_in_force)
{
    sw_constants constants;
    sw_constants_init(&constants);
    shuffle_constants(&constants, (uint64_t)_i);
    party_start(&all, &constants);
    ck_assert_uint_gt(sw_client_counters(play_a_little()->client).frames, 0);
    party_end(&all);
}
END_TEST

START_TEST(the_tiles_are_sent_only_on_a_miss)
{
    party_start(&all, NULL);
    sw_store *store = sw_store_new();
    party_leave(party_join(&all, store));
    ck_assert_uint_eq(sw_store_size(store), all.content.tiles.size);
    party_leave(party_join(&all, store));
    ck_assert_uint_eq(all.counts.of[DEMO_CACHE_MISSES], 1);
    ck_assert_uint_eq(all.counts.of[DEMO_CACHE_HITS], 1);
    ck_assert_uint_lt(all.guests[1].packets, all.guests[0].packets);
    sw_store_free(store);
    party_end(&all);
}
END_TEST

START_TEST(until_someone_moves_the_only_packets_are_answers)
{
    party_start(&all, NULL);
    guest *first = party_join(&all, NULL);
    size_t after_setup = first->packets;
    guest *second = party_join(&all, NULL);
    ck_assert(sw_client_text(second->client, "bo", 0));
    tap(second, ' ');
    party_leave(second);
    party_run(&all, SW_FRAMES_PER_SECOND);
    ck_assert_uint_eq(first->packets, after_setup);
    tap(first, ' ');
    ck_assert_uint_eq(first->packets, after_setup + 2);
    ck_assert_uint_eq(guest_peek(first, DEMO_WORD_LAST_KEY), ' ');
    party_end(&all);
}
END_TEST

START_TEST(a_move_shows_in_its_own_room_and_no_other)
{
    party_start(&all, NULL);
    while (all.count < DEMO_SEAT_COUNT + 1) {
        party_join(&all, NULL);
    }
    const guest *outsider = &all.guests[DEMO_SEAT_COUNT];
    size_t after_setup = outsider->packets;
    ck_assert(sw_client_text(all.guests[1].client, "Zo\xC3\xAB", 0));
    party_leave(&all.guests[2]);
    tap(&all.guests[1], 'd');
    const guest *viewer = &all.guests[0];
    ck_assert_uint_eq(guest_peek(viewer, DEMO_WORD_PLAYERS), DEMO_SEAT_COUNT - 1);
    ck_assert_uint_eq(seat_byte(viewer, &all.guests[1], DEMO_SEAT_X), demo_island_start(1).x + 1);
    ck_assert_uint_eq(seat_byte(viewer, &all.guests[1], DEMO_SEAT_NAME_LENGTH), 3);
    ck_assert_uint_eq(seat_byte(viewer, &all.guests[1], DEMO_SEAT_NAME + 1), 'O');
    ck_assert_uint_eq(seat_byte(viewer, &all.guests[1], DEMO_SEAT_NAME + 2), '?');
    ck_assert_uint_eq(seat_byte(viewer, &all.guests[2], DEMO_SEAT_NAME_LENGTH), 0);
    ck_assert_uint_eq(outsider->packets, after_setup);
    party_end(&all);
}
END_TEST

START_TEST(a_held_gamepad_walks_until_a_wall_and_bumps_count)
{
    party_start(&all, NULL);
    const guest *who = party_join(&all, NULL);
    sw_client_gamepad(who->client, NUMBER(GPAD_UP), 0);
    party_run(&all, 1);
    assert_at(who, 9, 3);
    party_run(&all, 3 * DEMO_STEP_FRAMES);
    assert_at(who, 9, 2);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_MOVES), 4);
    party_end(&all);
}
END_TEST

START_TEST(a_click_walks_there)
{
    party_start(&all, NULL);
    const guest *who = party_join(&all, NULL);
    party_run(&all, 1);
    sw_client_click(who->client, 13 * DEMO_TILE_SIZE, DEMO_BAR_HEIGHT + 7 * DEMO_TILE_SIZE, true,
                    0);
    party_run(&all, SW_FRAMES_PER_SECOND + DEMO_STEP_FRAMES);
    assert_at(who, 13, 7);
    ck_assert_uint_eq(guest_peek(who, DEMO_WORD_CLICKS), 1);
    party_end(&all);
}
END_TEST

START_TEST(a_neighbour_is_drawn_where_it_moves_to)
{
    party_start(&all, NULL);
    const guest *mover = party_join(&all, NULL);
    bool tiles = _i == 0;
    all.profile.draws = true;
    if (!tiles) {
        sw_features_remove(&all.profile.features, SW_FV_HAS_EU);
    }
    const guest *viewer = party_join(&all, NULL);
    uint32_t shirt_x = 9 * DEMO_TILE_SIZE + 7;
    uint32_t shirt_y = 4 * DEMO_TILE_SIZE + 10 + (tiles ? DEMO_BAR_HEIGHT : 0);
    party_run(&all, 1);
    ck_assert_uint_eq(pixel(viewer, shirt_x, shirt_y), demo_art_player_colour(0));
    tap(mover, 'd');
    party_run(&all, DEMO_STEP_FRAMES);
    ck_assert_uint_ne(pixel(viewer, shirt_x, shirt_y), demo_art_player_colour(0));
    ck_assert_uint_eq(pixel(viewer, shirt_x + DEMO_TILE_SIZE, shirt_y), demo_art_player_colour(0));
    party_end(&all);
}
END_TEST

START_TEST(the_edge_is_solid_and_every_start_is_clear)
{
    for (uint32_t x = 0; x < DEMO_COLUMNS; x++) {
        ck_assert(!demo_island_is_open(x, 0) && !demo_island_is_open(x, DEMO_ROWS - 1));
    }
    for (uint32_t y = 0; y < DEMO_ROWS; y++) {
        ck_assert(!demo_island_is_open(0, y) && !demo_island_is_open(DEMO_COLUMNS - 1, y));
    }
    for (size_t seat = 0; seat < DEMO_SEAT_COUNT; seat++) {
        uint32_t x = demo_island_start(seat).x;
        uint32_t y = demo_island_start(seat).y;
        ck_assert(demo_island_is_open(x - 1, y) && demo_island_is_open(x + 1, y));
        ck_assert(demo_island_is_open(x, y - 1) && demo_island_is_open(x, y + 1));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_of_device_can_play_within_its_limits, 0, COUNT(devices));
    tcase_add_loop_test(tests, it_uses_the_constants_in_force, 1, 5);
    tcase_add_test(tests, the_tiles_are_sent_only_on_a_miss);
    tcase_add_test(tests, until_someone_moves_the_only_packets_are_answers);
    tcase_add_test(tests, a_move_shows_in_its_own_room_and_no_other);
    tcase_add_test(tests, a_held_gamepad_walks_until_a_wall_and_bumps_count);
    tcase_add_test(tests, a_click_walks_there);
    tcase_add_loop_test(tests, a_neighbour_is_drawn_where_it_moves_to, 0, 2);
    tcase_add_test(tests, the_edge_is_solid_and_every_start_is_clear);
}
