#include "core/features.h"
#include "tests/kit/kit.h"
#include "tests/kit/shuffle.h"

static sw_constants constants;
static sw_features features;
static sw_error error;

static uint8_t id(sw_name feature)
{
    return (uint8_t)constants.value[feature];
}

/* Decodes a big-endian packet with this list. */
static bool decode(const uint8_t *list, size_t size)
{
    uint8_t payload[64] = {0x12, 0x34, 0x56, 0x78, 0, 0, 0, 1};
    memcpy(payload + 8, list, size);
    const sw_packet packet = {.payload = payload, .payload_size = 8 + size};
    return sw_features_decode(&features, &constants, &packet, &error);
}

START_TEST(a_list_may_hold_padding_and_custom_features)
{
    shuffle_constants(&constants, 1);
    const uint8_t list[] = {id(SW_FV_HAS_EU),
                            0,
                            0,
                            id(SW_FV_SCREEN_WIDTH),
                            1,
                            2,
                            255,
                            1,
                            id(SW_FV_HAS_MOUSE),
                            id(SW_FV_IMAGE_FORMATS),
                            2,
                            4,
                            9};
    ck_assert(decode(list, sizeof list));
    ck_assert_int_eq(features.order, SW_BIG_ENDIAN);
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_HAS_EU), 1);
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_SCREEN_WIDTH), 0x0102);
    ck_assert(!sw_features_has(&features, SW_FV_HAS_MOUSE));
    ck_assert(sw_features_has_format(&features, SW_FV_IMAGE_FORMATS, 0x709));
    ck_assert(!sw_features_has_format(&features, SW_FV_SOUND_FORMATS, 9));
}
END_TEST

START_TEST(a_malformed_packet_names_its_fault)
{
    sw_constants_init(&constants);
    ck_assert(!decode((const uint8_t[]){id(SW_FV_STACK_SIZE), 0, 0, 1}, 4));
    assert_contains(error.message, "ends inside FV_STACK_SIZE");
    ck_assert(!decode((const uint8_t[]){id(SW_FV_SOUND_FORMATS), 2, 1}, 3));
    assert_contains(error.message, "ends inside FV_SOUND_FORMATS");
    ck_assert(!decode((const uint8_t[]){id(SW_FV_CUSTOM) - 1}, 1));
    assert_contains(error.message, "unknown feature id");
    const sw_packet noise = {.payload = (const uint8_t *)"GET / HT", .payload_size = 8};
    ck_assert(!sw_features_decode(&features, &constants, &noise, &error));
    assert_contains(error.message, "neither byte order");
}
END_TEST

START_TEST(every_feature_survives_a_round_trip_in_either_order)
{
    shuffle_constants(&constants, _i);
    sw_features sent = {.order = _i, .version = SW_VERSION};
    for (sw_name name = SW_FV_HAS_PC_KEYBOARD; name < SW_FV_SOUND_FORMATS; name++) {
        sw_features_set(&sent, name,
                        (uint32_t)(UINT64_C(0x81828384) >> (32 - 8 * sw_feature_width(name))));
    }
    sw_features_remove(&sent, SW_FV_HAS_GZIP);
    sw_features_add_format(&sent, SW_FV_SOUND_FORMATS, 5);
    sw_buffer bytes = {0};
    sw_features_encode(&sent, &constants, &bytes);
    sw_packet packet = {0};
    ck_assert_int_eq(sw_packet_parse(bytes.data, bytes.size, &packet), SW_FRAME_WHOLE);
    ck_assert(sw_features_decode(&features, &constants, &packet, &error));
    ck_assert_int_eq(features.order, sent.order);
    ck_assert_mem_eq(features.present, sent.present, sizeof sent.present);
    ck_assert_mem_eq(features.value, sent.value, sizeof sent.value);
    ck_assert(sw_features_has_format(&features, SW_FV_SOUND_FORMATS, 5));
    sw_buffer_free(&bytes);
}
END_TEST

START_TEST(a_count_goes_with_the_last_thing_that_it_counts)
{
    features = (sw_features){0};
    for (sw_name name = SW_FV_HAS_PC_KEYBOARD; name < SW_FV_SOUND_FORMATS; name++) {
        sw_features_set(&features, name, 3);
    }
    sw_features_remove(&features, SW_FV_HAS_MOUSE);
    sw_features_remove(&features, SW_FV_HAS_PC_KEYBOARD);
    ck_assert(!sw_features_has(&features, SW_FV_MOUSE_BUTTONS));
    ck_assert(sw_features_has(&features, SW_FV_KEYBOARD_KEYS));
    sw_features_remove(&features, SW_FV_HAS_VIRTUAL_KEYBOARD);
    ck_assert(!sw_features_has(&features, SW_FV_KEYBOARD_KEYS));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_count_goes_with_the_last_thing_that_it_counts);
    tcase_add_test(tests, a_list_may_hold_padding_and_custom_features);
    tcase_add_test(tests, a_malformed_packet_names_its_fault);
    tcase_add_loop_test(tests, every_feature_survives_a_round_trip_in_either_order,
                        SW_LITTLE_ENDIAN, SW_BIG_ENDIAN + 1);
}
