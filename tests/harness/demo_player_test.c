/* The demo application, given bytes that no faithful client sends. */
#include "support/random.h"
#include "tests/kit/kit.h"
#include "tests/kit/party.h"

static party all;
static sw_buffer bytes;

#define NUMBER(name) (all.content.constants.value[SW_##name])

static void add_packet(uint32_t cmd, uint32_t param, const uint32_t *words, size_t count)
{
    sw_packet_append(&bytes, cmd, param, words, count, SW_LITTLE_ENDIAN);
}

static demo_drop deliver(demo_player *player)
{
    bool room_told = false;
    demo_drop drop = demo_player_receive(player, bytes.data, bytes.size, &room_told);
    sw_buffer_free(&bytes);
    return drop;
}

static demo_drop deliver_to_newcomer(void)
{
    demo_player player;
    demo_player_init(&player, &all.game);
    demo_drop drop = deliver(&player);
    demo_player_free(&player);
    return drop;
}

static demo_drop deliver_to_player(void)
{
    return deliver(&party_join(&all, NULL)->player);
}

static void start(void)
{
    party_start(&all, NULL);
}

static void end(void)
{
    party_end(&all);
}

START_TEST(a_bad_greeting_is_a_named_drop)
{
    sw_buffer_puts(&bytes, "G");
    ck_assert_int_eq(deliver_to_newcomer(), DEMO_DROP_NOT_SWIMMER);
    add_packet(NUMBER(CMD_FEATURES), 0, DEMO_WORDS(SW_MAGIC + 1, SW_VERSION));
    ck_assert_int_eq(deliver_to_newcomer(), DEMO_DROP_MALFORMED);
    sw_features_set(&all.profile.features, SW_FV_MAX_PACKET_SIZE, DEMO_LEAST_PACKET_LIMIT - 1);
    sw_features_encode(&all.profile.features, &all.content.constants, &bytes);
    ck_assert_int_eq(deliver_to_newcomer(), DEMO_DROP_TOO_SMALL);
}
END_TEST

START_TEST(a_bad_packet_is_a_named_drop)
{
    const uint8_t too_short[] = {(uint8_t)NUMBER(CMD_EVENT), 0, 0, SW_HEADER_SIZE - 1};
    sw_buffer_append(&bytes, too_short, sizeof too_short);
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_MALFORMED);
    const uint8_t too_long[] = {(uint8_t)NUMBER(CMD_DEBUG), 0, DEMO_MAX_INCOMING >> 8, 1};
    sw_buffer_append(&bytes, too_long, sizeof too_long);
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_MALFORMED);
    add_packet(NUMBER(CMD_EVENT), NUMBER(VEC_KEYPRESS), DEMO_WORDS(0));
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_MALFORMED);
    add_packet(NUMBER(CMD_DATA), NUMBER(DATA_MEM), DEMO_WORDS(DEMO_WORD_POSE, 0xFFFF));
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_MALFORMED);
    add_packet(NUMBER(CMD_EVENT), NUMBER(VEC_TEXTLINE), DEMO_WORDS(0, 0, 0, 0));
    add_packet(NUMBER(CMD_DATA), NUMBER(DATA_MEM), DEMO_WORDS(DEMO_AT_TYPED, 1, 2, 3, 4));
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_MALFORMED);
    add_packet(NUMBER(CMD_EVENT), NUMBER(VEC_EXCEPTION), DEMO_WORDS(0, 0, 0, 0));
    ck_assert_int_eq(deliver_to_player(), DEMO_DROP_EXCEPTION);
    add_packet(NUMBER(CMD_DEBUG), 0, DEMO_WORDS(0));
    ck_assert_int_eq(deliver_to_player(), DEMO_KEEP);
}
END_TEST

START_TEST(asking_for_the_set_up_over_and_over_cannot_fill_memory)
{
    demo_player *player = &party_join(&all, NULL)->player;
    for (int i = 0; i < 10000; i++) {
        add_packet(NUMBER(CMD_FEATURES), 0, DEMO_WORDS(SW_MAGIC, SW_VERSION));
    }
    ck_assert_int_eq(deliver(player), DEMO_DROP_SLOW_READER);
    ck_assert_uint_lt(player->out.bytes.size, 2 * DEMO_MAX_BACKLOG);
}
END_TEST

START_TEST(a_burst_of_moves_is_told_to_the_room_once)
{
    guest *viewer = party_join(&all, NULL);
    guest *mover = party_join(&all, NULL);
    size_t before = viewer->packets;
    for (uint32_t i = 0; i < 100; i++) {
        add_packet(NUMBER(CMD_DATA), NUMBER(DATA_MEM), DEMO_WORDS(DEMO_WORD_POSE, 0x0404 + i % 2));
    }
    ck_assert_int_eq(deliver(&mover->player), DEMO_KEEP);
    party_run(&all, 0);
    ck_assert_uint_eq(guest_peek(mover, DEMO_WORD_MOVES), 100);
    ck_assert_uint_le(viewer->packets - before, DEMO_SEAT_COUNT + 1);
}
END_TEST

static void add_random_packet(uint64_t *seed)
{
    const uint32_t likely[] = {0, 1, 'a', 0x0404, NUMBER(CALL_CREATE_IMAGE_FR), UINT32_MAX};
    const uint32_t events[] = {NUMBER(VEC_KEYPRESS), NUMBER(VEC_SCREENCLICK), NUMBER(VEC_RESULT),
                               NUMBER(VEC_TEXTLINE)};
    uint32_t words[4];
    for (int i = 0; i < COUNT(words); i++) {
        words[i] = likely[random_below(seed, COUNT(likely))];
    }
    uint32_t kind = random_below(seed, 16);
    if (kind == 0) {
        sw_features_encode(&all.profile.features, &all.content.constants, &bytes);
    } else if (kind == 1) {
        words[0] = random_below(seed, 2) ? DEMO_WORD_POSE : DEMO_AT_TYPED + random_below(seed, 16);
        add_packet(NUMBER(CMD_DATA), NUMBER(DATA_MEM), words, 1 + random_below(seed, 4));
    } else {
        add_packet(NUMBER(CMD_EVENT), events[kind % COUNT(events)], words, COUNT(words));
    }
}

START_TEST(random_packets_from_a_neighbour_never_harm_a_player)
{
    const guest *bystander = party_join(&all, NULL);
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        sw_features_encode(&all.profile.features, &all.content.constants, &bytes);
        for (uint32_t left = random_below(&seed, 20); left > 0; left--) {
            add_random_packet(&seed);
        }
        bytes.data[random_below(&seed, (uint32_t)bytes.size)] ^= (uint8_t)(round % 2 * seed);
        deliver_to_newcomer();
        party_run(&all, 1);
    }
    ck_assert_uint_gt(all.counts.of[DEMO_MOVES], 0);
    ck_assert_int_eq(sw_client_state(bystander->client), SW_CLIENT_CONNECTED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, end);
    tcase_add_test(tests, a_bad_greeting_is_a_named_drop);
    tcase_add_test(tests, a_bad_packet_is_a_named_drop);
    tcase_add_test(tests, asking_for_the_set_up_over_and_over_cannot_fill_memory);
    tcase_add_test(tests, a_burst_of_moves_is_told_to_the_room_once);
    tcase_add_test(tests, random_packets_from_a_neighbour_never_harm_a_player);
}
