#include "core/client.h"
#include "harness/greeting.h"
#include "tests/kit/kit.h"

static sw_constants constants;
static sw_features features;
static sw_error error;

static sw_buffer good_greeting(sw_order order)
{
    sw_constants_init(&constants);
    sw_profile device;
    sw_profile_init(&device, &constants);
    device.features.order = order;
    sw_buffer bytes = {0};
    sw_features_encode(&device.features, &constants, &bytes);
    return bytes;
}

START_TEST(a_greeting_is_partial_until_its_last_byte)
{
    sw_buffer bytes = good_greeting((sw_order)_i);
    for (size_t size = 0; size < bytes.size; size++) {
        sw_buffer part = {.data = bytes.data, .size = size};
        ck_assert_int_eq(greeting_read(&part, &constants, &features, &error), GREETING_PARTIAL);
    }
    ck_assert_int_eq(greeting_read(&bytes, &constants, &features, &error), GREETING_GOOD);
    ck_assert_int_eq(features.order, _i);
    sw_buffer_free(&bytes);
}
END_TEST

START_TEST(a_little_endian_size_is_named_at_once)
{
    sw_buffer bytes = good_greeting(SW_LITTLE_ENDIAN);
    sw_wire_put(bytes.data + 2, 2, SW_LITTLE_ENDIAN, (uint32_t)bytes.size);
    ck_assert_int_eq(greeting_read(&bytes, &constants, &features, &error), GREETING_BAD);
    assert_contains(error.message, "SIZE is always big-endian");
    sw_buffer_free(&bytes);
}
END_TEST

START_TEST(an_unknown_feature_points_at_the_constants)
{
    sw_buffer bytes = good_greeting(SW_LITTLE_ENDIAN);
    constants.value[SW_FV_HAS_EU] = constants.value[SW_FV_CUSTOM] - 1;
    ck_assert_int_eq(greeting_read(&bytes, &constants, &features, &error), GREETING_BAD);
    assert_contains(error.message, "--const");
    sw_buffer_free(&bytes);
}
END_TEST

START_TEST(a_debug_packet_is_no_stranger)
{
    sw_constants_init(&constants);
    uint8_t packet[] = {(uint8_t)constants.value[SW_CMD_DEBUG], 0, 0, 8, 1, 2, 3, 4};
    sw_buffer bytes = {.data = packet, .size = sizeof packet};
    ck_assert_int_eq(greeting_read(&bytes, &constants, &features, &error), GREETING_DEBUGGER);
    packet[0] = (uint8_t)constants.value[SW_CMD_EVENT];
    ck_assert_int_eq(greeting_read(&bytes, &constants, &features, &error), GREETING_BAD);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_greeting_is_partial_until_its_last_byte, SW_LITTLE_ENDIAN,
                        SW_BIG_ENDIAN + 1);
    tcase_add_test(tests, a_little_endian_size_is_named_at_once);
    tcase_add_test(tests, a_debug_packet_is_no_stranger);
    tcase_add_test(tests, an_unknown_feature_points_at_the_constants);
}
