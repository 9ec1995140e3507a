/* A profile's features and hooks govern what its clients do. */
#include "tests/kit/rig_media.h"

static rig test;

static void open_without(sw_name feature)
{
    rig_init(&test);
    sw_features_remove(&test.profile.features, feature);
    rig_start(&test, NULL, NULL);
}

START_TEST(code_is_ignored_without_an_execution_unit)
{
    open_without(SW_FV_HAS_EU);
    rig_assemble(&test, 0, "move r16, 1\n ret");
    rig_set_vector(&test, SW_VEC_VBLANK, 0);
    rig_run(&test, 0);
    ck_assert(!sw_client_wants_frames(test.client));
    ck_assert_uint_eq(rig_register(&test, 16), 0);
    ck_assert_int_eq(test.exceptions, 0);
    rig_close(&test);
}
END_TEST

START_TEST(encryption_is_unknown_without_the_feature)
{
    open_without(SW_FV_HAS_ENCRYPTION);
    rig_send(&test, SW_CMD_CRYPT, 0, WORDS(1, 2));
    rig_call(&test, SW_CALL_SET_ENCRYPTION, WORDS(0, 0, rig_number(&test, SW_ENCR_NONE)));
    ck_assert_int_eq(rig_take_result(&test, SW_CALL_SET_ENCRYPTION, 0), SW_RC_ERR_CALL_NOT_FOUND);
    rig_close(&test);
}
END_TEST

START_TEST(the_packet_limit_holds_in_both_directions)
{
    rig_init(&test);
    sw_features_set(&test.profile.features, SW_FV_MAX_PACKET_SIZE, 22);
    rig_start(&test, NULL, NULL);
    rig_call(&test, SW_CALL_SEND_DATA, WORDS(10, 7));
    const size_t sizes[] = {16, 16, 8};
    for (int i = 0; i < COUNT(sizes); i++) {
        sw_packet packet;
        ck_assert(rig_take(&test, &packet));
        ck_assert_uint_eq(packet.payload_size, sizes[i]);
        ck_assert_uint_eq(sw_packet_word(&packet, 0, SW_LITTLE_ENDIAN), 10 + 3 * i);
    }
    rig_write(&test, SW_DATA_MEM, 0, WORDS(1, 2, 3, 4));
    ck_assert_int_eq(sw_client_cause(test.client), SW_CAUSE_MALFORMED);
    rig_close(&test);
}
END_TEST

START_TEST(elements_travel_in_the_device_s_byte_order)
{
    rig_init(&test);
    test.profile.features.order = _i == 0 ? SW_LITTLE_ENDIAN : SW_BIG_ENDIAN;
    rig_start(&test, NULL, NULL);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_16BIT, 2);
    rig_write_bytes(&test, SW_DATA_MEM, bank, "\1\2\3\4", 4);
    ck_assert_uint_eq(rig_peek(&test, SW_DATA_MEM, bank + 1), _i == 0 ? 0x0403 : 0x0304);
    rig_call(&test, SW_CALL_SEND_DATA, WORDS(bank, 2));
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_mem_eq(packet.payload, _i == 0 ? "\0\0\0\1\1\2\3\4" : "\1\0\0\0\1\2\3\4", 8);
    rig_close(&test);
}
END_TEST

static bool give_sevens(void *user, uint8_t *bytes, size_t size)
{
    (void)user;
    memset(bytes, 7, size);
    return true;
}

START_TEST(randomness_comes_from_the_host)
{
    rig_init(&test);
    test.profile.hooks.random = _i == 0 ? NULL : give_sevens;
    rig_start(&test, NULL, NULL);
    uint32_t bank = rig_map(&test, 1, SW_DATA_MEM, SW_MEM_16BIT, 1000);
    rig_call(&test, SW_CALL_GENERATE_RANDOM, WORDS(bank, 999));
    ck_assert_int_eq(rig_take_result(&test, SW_CALL_GENERATE_RANDOM, bank),
                     _i == 0 ? SW_RC_ERROR : SW_RC_SUCCESS);
    ck_assert_uint_eq(rig_peek(&test, SW_DATA_MEM, bank + 998), _i == 0 ? 0 : 0x0707);
    ck_assert_uint_eq(rig_peek(&test, SW_DATA_MEM, bank + 999), 0);
    rig_close(&test);
}
END_TEST

static sw_buffer heard;

static void on_receiving(void *user, const sw_packet *packet)
{
    sw_buffer_printf(&heard, "<%zu:%u ", packet->payload_size, rig_register(user, 0));
}

static void on_received(void *user, const sw_packet *packet)
{
    sw_buffer_printf(&heard, "%zu:%u> ", packet->payload_size, rig_register(user, 0));
}

static void on_sending(void *user, const sw_packet *packet)
{
    sw_buffer_puts(&heard, packet->cmd == rig_number(user, SW_CMD_FEATURES) ? "features " : "? ");
}

static void on_resetting(void *user)
{
    sw_buffer_printf(&heard, "reset:%u ", rig_register(user, 0));
}

START_TEST(hooks_see_the_client_before_and_after)
{
    rig_init(&test);
    test.profile.hooks = (sw_hooks){.receiving = on_receiving,
                                    .received = on_received,
                                    .sending = on_sending,
                                    .resetting = on_resetting};
    rig_start(&test, NULL, NULL);
    rig_write(&test, SW_REGISTER_MEM, 0, WORDS(5, 6));
    rig_call(&test, SW_CALL_RESET, WORDS(SW_FULL_RESET));
    ck_assert_str_eq(sw_buffer_text(&heard),
                     "features <12:0 12:5> <8:5 reset:65535 features 8:0> ");
    sw_buffer_free(&heard);
    rig_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, code_is_ignored_without_an_execution_unit);
    tcase_add_test(tests, encryption_is_unknown_without_the_feature);
    tcase_add_test(tests, the_packet_limit_holds_in_both_directions);
    tcase_add_loop_test(tests, elements_travel_in_the_device_s_byte_order, 0, 2);
    tcase_add_loop_test(tests, randomness_comes_from_the_host, 0, 2);
    tcase_add_test(tests, hooks_see_the_client_before_and_after);
}
