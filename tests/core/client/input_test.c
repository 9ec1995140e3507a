/* Input and the debug console, which a server cannot drive or see. */
#include "tests/kit/rig.h"

#include <stdio.h>

static rig test;

static void expect_event(sw_name event, const uint32_t *arguments, size_t count)
{
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_uint_eq(packet.param, rig_number(&test, event));
    ck_assert_uint_eq(sw_packet_word(&packet, 0, SW_LITTLE_ENDIAN), rig_io(&test, SW_IO_TIMER));
    for (size_t i = 0; i < count; i++) {
        ck_assert_uint_eq(sw_packet_word(&packet, 1 + i, SW_LITTLE_ENDIAN), arguments[i]);
    }
}

static void ask_for_text(uint32_t address, uint32_t capacity)
{
    rig_call(&test, SW_CALL_ENTER_LINEMODE,
             WORDS(address, capacity, 0, rig_number(&test, SW_INP_TEXT)));
}

START_TEST(keys_clicks_and_signals_reach_the_server)
{
    rig_open(&test);
    sw_client_key(test.client, 'a', true, test.now + 5);
    expect_event(SW_VEC_KEYPRESS, WORDS('a', 1, 0));
    ck_assert_uint_eq(rig_io(&test, SW_IO_TIMER), 5);
    sw_client_click(test.client, 30, 40, true, test.now + 6);
    expect_event(SW_VEC_SCREENCLICK, WORDS(30, 40, 1));
    ck_assert_uint_eq(rig_io(&test, SW_IO_POINTERX), 30);
    ck_assert_uint_eq(rig_io(&test, SW_IO_POINTERY), 40);
    ck_assert_uint_eq(rig_io(&test, SW_IO_POINTERBTN), 1);
    sw_client_external(test.client, (const uint32_t[]){7, 8, 9}, test.now + 7);
    expect_event(SW_VEC_EXTERNAL, WORDS(7, 8, 9));
    rig_close(&test);
}
END_TEST

START_TEST(only_a_real_gamepad_has_events)
{
    rig_init(&test);
    if (_i == 1) {
        sw_features_set(&test.profile.features, SW_FV_HAS_GAMEPAD, 1);
    }
    rig_start(&test, NULL, NULL);
    sw_client_gamepad(test.client, rig_number(&test, SW_GPAD_LEFT), test.now);
    sw_client_gamepad(test.client, rig_number(&test, SW_GPAD_UP), test.now);
    ck_assert_uint_eq(rig_io(&test, SW_IO_GAMEPAD), rig_number(&test, SW_GPAD_UP));
    if (_i == 1) {
        expect_event(SW_VEC_KEYPRESS, WORDS(rig_number(&test, SW_KEY_LEFT), 1, 1));
        expect_event(SW_VEC_KEYPRESS, WORDS(rig_number(&test, SW_KEY_LEFT), 0, 1));
        expect_event(SW_VEC_KEYPRESS, WORDS(rig_number(&test, SW_KEY_UP), 1, 1));
    }
    sw_packet packet;
    ck_assert(!rig_take(&test, &packet));
    rig_close(&test);
}
END_TEST

static const struct {
    uint32_t capacity;
    const char memory[7];
} lines[] = {
    {6, "a\xC3\xA9z\0."}, {5, "a\xC3\xA9z\0."}, {4, "a\xC3\xA9\0.."},
    {3, "a\0...."},       {1, "\0....."},       {0, "......"},
};

START_TEST(text_is_cut_between_characters)
{
    rig_open(&test);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, 6);
    rig_write_bytes(&test, SW_DATA_MEM, bank, "......", 6);
    ck_assert(!sw_client_text(test.client, "early", test.now));
    ask_for_text(bank, lines[_i].capacity);
    ck_assert(sw_client_text(test.client, "a\xC3\xA9z", test.now));
    ck_assert(!sw_client_wants_text(test.client));
    expect_event(SW_VEC_TEXTLINE, WORDS(bank));
    for (uint32_t i = 0; i < 6; i++) {
        ck_assert_uint_eq(rig_peek(&test, SW_DATA_MEM, bank + i), (uint8_t)lines[_i].memory[i]);
    }
    rig_close(&test);
}
END_TEST

START_TEST(text_that_overruns_its_bank_raises_and_changes_nothing)
{
    rig_open(&test);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, 3);
    ask_for_text(bank, 100);
    ck_assert(sw_client_text(test.client, "abc", test.now));
    ck_assert_int_eq(rig_take_exception(&test), SW_EXCP_MEM_WRITE);
    ck_assert_int_eq(test.exception.native, SW_CALL_ENTER_LINEMODE);
    ck_assert_uint_eq(rig_peek(&test, SW_DATA_MEM, bank), 0);
    rig_close(&test);
}
END_TEST

START_TEST(a_reset_withdraws_the_prompt)
{
    rig_open(&test);
    ask_for_text(0, 10);
    ck_assert(sw_client_wants_text(test.client));
    sw_client_disconnected(test.client, test.now);
    ck_assert(!sw_client_wants_text(test.client));
    rig_close(&test);
}
END_TEST

static char printed[1024];

static void note_print(void *user, const char *text)
{
    (void)user;
    snprintf(printed, sizeof printed, "%s", text);
}

/* The arguments are -5, 255, the address of "hi", 'Z' and an illegal address. */
static const char *const prints[][2] = {
    {"%d %x %s %c [%s] %d", "-5 ff hi Z [] %d"},
    {"%04i|%5X|%3s|100%%", "-005|   FF| hi|100%"},
    {"%n %f %u %", "%n %f 4294967291 %"},
    {"%99999999999999999999d", "                                                              -5"},
};

START_TEST(debug_text_is_formatted_safely)
{
    rig_init(&test);
    test.profile.hooks.debug_print = note_print;
    rig_start(&test, NULL, NULL);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, 100);
    rig_write_bytes(&test, SW_DATA_MEM, bank, prints[_i][0], strlen(prints[_i][0]));
    rig_write_bytes(&test, SW_DATA_MEM, bank + 98, "hi", 2);
    rig_call(&test, SW_CALL_DEBUG_PRINT, WORDS(bank, -5U, 255, bank + 98, 'Z', bank + 100));
    ck_assert_str_eq(printed, prints[_i][1]);
    ck_assert_int_eq(test.exceptions, 0);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, keys_clicks_and_signals_reach_the_server);
    tcase_add_loop_test(tests, only_a_real_gamepad_has_events, 0, 2);
    tcase_add_loop_test(tests, text_is_cut_between_characters, 0, COUNT(lines));
    tcase_add_test(tests, text_that_overruns_its_bank_raises_and_changes_nothing);
    tcase_add_test(tests, a_reset_withdraws_the_prompt);
    tcase_add_loop_test(tests, debug_text_is_formatted_safely, 0, COUNT(prints));
}
