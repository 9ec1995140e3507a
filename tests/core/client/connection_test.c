#include "tests/kit/rig.h"

static rig test;

static void append_call(sw_buffer *out, sw_name native, const uint32_t *arguments, size_t count)
{
    size_t start = sw_packet_begin(out, rig_number(&test, SW_CMD_CALL), 0);
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, SW_NATIVE_BIT | rig_number(&test, native));
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(out, 4, SW_LITTLE_ENDIAN, arguments[i]);
    }
    sw_packet_end(out, start);
}

static void expect_user_event(uint32_t argument)
{
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_uint_eq(packet.cmd, rig_number(&test, SW_CMD_EVENT));
    ck_assert_uint_eq(sw_packet_word(&packet, 0, SW_LITTLE_ENDIAN), argument);
}

START_TEST(packets_may_be_split_anywhere)
{
    rig_open(&test);
    sw_buffer out = {0};
    append_call(&out, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 11));
    sw_packet_append(&out, rig_number(&test, SW_CMD_DEBUG), 0, NULL, 0, SW_LITTLE_ENDIAN);
    append_call(&out, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 22));
    for (size_t piece = 1; piece <= out.size; piece++) {
        for (size_t at = 0; at < out.size; at += piece) {
            size_t size = out.size - at < piece ? out.size - at : piece;
            sw_client_receive(test.client, out.data + at, size, test.now);
        }
        expect_user_event(11);
        expect_user_event(22);
    }
    ck_assert_uint_eq(rig_io(&test, SW_IO_BYTESRECV), out.size * out.size);
    sw_buffer_free(&out);
    rig_close(&test);
}
END_TEST

START_TEST(a_broken_header_drops_the_connection_and_all_that_follows)
{
    rig_open(&test);
    rig_write(&test, SW_REGISTER_MEM, 99, WORDS(5));
    sw_buffer out = {0};
    sw_buffer_append(&out, "\1\0\0\3", 4);
    append_call(&out, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_QUIT)));
    size_t first = (size_t)_i;
    sw_client_receive(test.client, out.data, first, test.now);
    sw_client_receive(test.client, out.data + first, out.size - first, test.now);
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTING);
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_MALFORMED);
    ck_assert_uint_eq(rig_register(&test, 99), 0);
    sw_buffer_free(&out);
    rig_close(&test);
}
END_TEST

START_TEST(a_new_connection_forgets_the_old_one_s_bytes)
{
    rig_open(&test);
    rig_call(&test, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 11));
    sw_client_receive(test.client, (const uint8_t *)"\1\0\0\10\1", 5, test.now);
    sw_client_disconnected(test.client, test.now);
    sw_client_key(test.client, 'a', true, test.now);
    sw_client_connected(test.client, 7500, test.now);
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_uint_eq(packet.cmd, rig_number(&test, SW_CMD_FEATURES));
    rig_call(&test, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 22));
    expect_user_event(22);
    ck_assert_uint_eq(rig_io(&test, SW_IO_LATENCY), 7);
    rig_close(&test);
}
END_TEST

START_TEST(a_redirect_survives_the_reset)
{
    rig_open(&test);
    rig_set_io(&test, SW_IO_SERVERIP, 0x7F000002);
    rig_set_io(&test, SW_IO_SERVERPORT, 4321);
    rig_set_io(&test, SW_IO_NETSTATE, rig_number(&test, SW_NS_CONNECTING));
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_CONNECTING);
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_ASKED);
    uint32_t ip;
    uint32_t port;
    sw_client_server(test.client, &ip, &port);
    ck_assert_uint_eq(ip, 0x7F000002);
    ck_assert_uint_eq(port, 4321);
    rig_close(&test);
}
END_TEST

START_TEST(an_offline_client_stays_offline_and_keeps_its_memory)
{
    rig_open(&test);
    rig_write(&test, SW_REGISTER_MEM, 99, WORDS(5));
    rig_set_io(&test, SW_IO_NETSTATE, rig_number(&test, SW_NS_DISCONNECTED));
    sw_client_disconnected(test.client, test.now);
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_OFFLINE);
    ck_assert_uint_eq(rig_register(&test, 99), 5);
    rig_close(&test);
}
END_TEST

START_TEST(what_was_sent_before_quitting_is_still_there_to_send)
{
    rig_open(&test);
    sw_buffer out = {0};
    append_call(&out, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 11));
    append_call(&out, SW_CALL_RESET, WORDS(rig_number(&test, SW_RES_QUIT)));
    append_call(&out, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, 22));
    sw_client_receive(test.client, out.data, out.size, test.now);
    ck_assert_int_eq(sw_client_state(test.client), SW_CLIENT_ENDED);
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_QUIT);
    expect_user_event(11);
    sw_packet packet;
    ck_assert(!rig_take(&test, &packet));
    sw_buffer_free(&out);
    rig_close(&test);
}
END_TEST

START_TEST(output_may_be_taken_a_byte_at_a_time)
{
    rig_open(&test);
    sw_buffer taken = {0};
    size_t size = 0;
    for (uint32_t i = 0; i < 100 || size > 1; i++) {
        if (i < 100) {
            rig_call(&test, SW_CALL_SEND_USER_EVENT, WORDS(200, 1, i));
        }
        const uint8_t *bytes = sw_client_output(test.client, &size);
        sw_buffer_append(&taken, bytes, 1);
        sw_client_output_sent(test.client, 1);
    }
    ck_assert_uint_eq(taken.size, 800);
    for (size_t i = 0; i < 100; i++) {
        ck_assert_uint_eq(sw_wire_get(taken.data + 8 * i + 4, 4, SW_LITTLE_ENDIAN), i);
    }
    sw_buffer_free(&taken);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, packets_may_be_split_anywhere);
    tcase_add_loop_test(tests, a_broken_header_drops_the_connection_and_all_that_follows, 0, 6);
    tcase_add_test(tests, a_new_connection_forgets_the_old_one_s_bytes);
    tcase_add_test(tests, a_redirect_survives_the_reset);
    tcase_add_test(tests, an_offline_client_stays_offline_and_keeps_its_memory);
    tcase_add_test(tests, what_was_sent_before_quitting_is_still_there_to_send);
    tcase_add_test(tests, output_may_be_taken_a_byte_at_a_time);
}
