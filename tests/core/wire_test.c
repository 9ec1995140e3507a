#include "core/wire.h"
#include "tests/kit/kit.h"

START_TEST(size_is_big_endian_whatever_the_payload_order)
{
    sw_buffer out = {0};
    const uint32_t word = 0x0A0B0C0D;
    ck_assert(sw_packet_append(&out, 9, 7, &word, 1, SW_LITTLE_ENDIAN));
    ck_assert(sw_packet_append(&out, 9, 7, &word, 1, SW_BIG_ENDIAN));
    const uint8_t expected[] = {9, 7, 0, 8, 13, 12, 11, 10, 9, 7, 0, 8, 10, 11, 12, 13};
    ck_assert_uint_eq(out.size, sizeof expected);
    ck_assert_mem_eq(out.data, expected, sizeof expected);
    sw_buffer_free(&out);
}
END_TEST

START_TEST(a_packet_is_partial_until_its_last_byte)
{
    const uint8_t bytes[] = {9, 7, 0, 6, 1, 2, 99};
    sw_packet packet = {0};
    for (size_t size = 0; size < 6; size++) {
        ck_assert_int_eq(sw_packet_parse(bytes, size, &packet), SW_FRAME_PARTIAL);
    }
    ck_assert_int_eq(sw_packet_parse(bytes, sizeof bytes, &packet), SW_FRAME_WHOLE);
    ck_assert_uint_eq(packet.payload_size, 2);
}
END_TEST

START_TEST(a_size_below_the_header_is_broken)
{
    const uint8_t bytes[] = {9, 7, 0, 3};
    sw_packet packet;
    ck_assert_int_eq(sw_packet_parse(bytes, sizeof bytes, &packet), SW_FRAME_BROKEN);
}
END_TEST

START_TEST(a_packet_too_long_to_frame_is_removed)
{
    sw_buffer out = {0};
    size_t start = sw_packet_begin(&out, 1, 0);
    sw_buffer_extend(&out, SW_MAX_PACKET_SIZE - SW_HEADER_SIZE + 1);
    ck_assert(!sw_packet_end(&out, start));
    ck_assert_uint_eq(out.size, 0);
    sw_buffer_free(&out);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, size_is_big_endian_whatever_the_payload_order);
    tcase_add_test(tests, a_packet_is_partial_until_its_last_byte);
    tcase_add_test(tests, a_size_below_the_header_is_broken);
    tcase_add_test(tests, a_packet_too_long_to_frame_is_removed);
}
