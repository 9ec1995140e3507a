#include "core/describe.h"
#include "support/random.h"
#include "tests/kit/rig.h"
#include "tests/kit/shuffle.h"

#include <stdlib.h>

static sw_constants constants;

static void expect(const char *line, sw_name command, uint32_t param, const uint32_t *words,
                   size_t count)
{
    sw_buffer bytes = {0};
    sw_buffer text = {0};
    sw_packet packet = {0};
    sw_packet_append(&bytes, constants.value[command], param, words, count, SW_BIG_ENDIAN);
    sw_packet_parse(bytes.data, bytes.size, &packet);
    sw_packet_describe(&packet, &constants, SW_BIG_ENDIAN, &text);
    ck_assert_str_eq(sw_buffer_text(&text), line);
    sw_buffer_free(&text);
    sw_buffer_free(&bytes);
}

START_TEST(numbers_are_given_their_names)
{
    shuffle_constants(&constants, 2);
    const uint32_t *number = constants.value;
    expect("CMD_CALL CALL_MEMSET (0x01000000, -1)", SW_CMD_CALL, 0,
           WORDS(SW_NATIVE_BIT | number[SW_CALL_MEMSET], 0x01000000, UINT32_MAX));
    expect("CMD_CALL code at 0x0010 ()", SW_CMD_CALL, 0, WORDS(16));
    expect("CMD_CALL too short, 0 bytes", SW_CMD_CALL, 0, NULL, 0);
    expect("CMD_EVENT VEC_TIMER (1)", SW_CMD_EVENT, number[SW_VEC_TIMER], WORDS(1));
    expect("CMD_DATA IO_MEM at IO_EXCP_EX (0)", SW_CMD_DATA, number[SW_IO_MEM],
           WORDS(number[SW_IO_EXCP_EX], 0));
    expect("CMD_DATA REGISTER_MEM at r16 (5)", SW_CMD_DATA, number[SW_REGISTER_MEM], WORDS(16, 5));
    expect("CMD_SENDBACK MATTR_SENDBACK_ADD at 0x00000008, length 2", SW_CMD_SENDBACK,
           number[SW_MATTR_SENDBACK_ADD], WORDS(8, 2));
    expect("CMD_FEATURES big-endian, version 1, FV_SCREEN_BPP=16", SW_CMD_FEATURES, 0,
           WORDS(SW_MAGIC, 1, number[SW_FV_SCREEN_BPP] << 8 | 16));
    expect("CMD_CRYPT 4 bytes: 01 02 03 04", SW_CMD_CRYPT, 0, WORDS(0x01020304));
}
END_TEST

START_TEST(any_packet_gives_one_short_line)
{
    sw_constants_init(&constants);
    uint64_t random = 1;
    for (int round = 0; round < 2000; round++) {
        size_t size = random_below(&random, round % 10 == 0 ? 2000 : 12);
        uint8_t *payload = malloc(size + (size == 0));
        for (size_t i = 0; i < size; i++) {
            payload[i] = (uint8_t)random_next(&random);
        }
        const sw_packet packet = {(uint8_t)(constants.value[SW_CMD_CALL] + round % 9),
                                  (uint8_t)random_below(&random, 8), payload, size};
        sw_buffer text = {0};
        sw_packet_describe(&packet, &constants, SW_LITTLE_ENDIAN, &text);
        ck_assert(text.size > 0 && text.size < 256 && strchr(sw_buffer_text(&text), '\n') == NULL);
        sw_buffer_free(&text);
        free(payload);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, numbers_are_given_their_names);
    tcase_add_test(tests, any_packet_gives_one_short_line);
}
