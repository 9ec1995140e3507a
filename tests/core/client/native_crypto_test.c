#include "core/cipher.h"
#include "tests/kit/rig_media.h"

#define ANY_KEY UINT32_MAX
#define KEY "sixteen byte key"
enum { SEED = 0x01020304, PING = 0x70, RSA_BITS = 512 };

static rig test;
static sw_cipher *server;
static sw_buffer plain, der;

static void setup(void)
{
    rig_open(&test);
}

static void teardown(void)
{
    rig_close(&test);
    sw_cipher_free(server);
    sw_buffer_free(&plain);
    sw_buffer_free(&der);
}

/* It must be encrypted just when the server has a session. */
static sw_packet take(void)
{
    sw_packet packet;
    ck_assert(rig_take(&test, &packet));
    ck_assert_int_eq(packet.cmd == rig_number(&test, SW_CMD_CRYPT), server != NULL);
    sw_packet inner = packet;
    ck_assert(!server || sw_cipher_unwrap(server, &packet, &plain, &inner, NULL));
    return inner;
}

static sw_name set_encryption(sw_name type, uint32_t key, uint32_t reported_key)
{
    rig_call(&test, SW_CALL_SET_ENCRYPTION, WORDS(key, SEED, rig_number(&test, type)));
    sw_packet result = take();
    return rig_read_result(&test, &result, SW_CALL_SET_ENCRYPTION, reported_key);
}

static void use(sw_cipher *cipher)
{
    sw_cipher_free(server);
    server = cipher;
}

static void use_blowfish(const char *key)
{
    use(sw_cipher_new_blowfish((const uint8_t *)key, strlen(key), SEED));
}

static void assert_ping(void)
{
    sw_buffer out = {0};
    sw_packet_append(&out, rig_number(&test, SW_CMD_CALL), 0,
                     WORDS(SW_NATIVE_BIT | rig_number(&test, SW_CALL_SEND_USER_EVENT), PING, 0),
                     SW_LITTLE_ENDIAN);
    ck_assert(!server || sw_cipher_wrap(server, rig_number(&test, SW_CMD_CRYPT), &out, 0));
    sw_client_receive(test.client, out.data, out.size, test.now);
    sw_buffer_free(&out);
    ck_assert_uint_eq(take().param, PING);
}

static void start_from_memory(void)
{
    uint32_t key = rig_label(&test, KEY);
    ck_assert_int_eq(set_encryption(SW_ENCR_BLOWFISH_FROM_MEMORY, key, key), SW_RC_SUCCESS);
    use_blowfish(KEY);
}

START_TEST(a_session_starts_and_ends_after_its_result)
{
    start_from_memory();
    assert_ping();
    ck_assert_int_eq(set_encryption(SW_ENCR_BLOWFISH_FROM_RES, 1, 1), SW_RC_ERROR);
    assert_ping();
    start_from_memory();
    assert_ping();
    ck_assert_int_eq(set_encryption(SW_ENCR_NONE, 9, 0), SW_RC_SUCCESS);
    use(NULL);
    assert_ping();
}
END_TEST

START_TEST(a_session_survives_a_reset_but_not_its_connection)
{
    start_from_memory();
    rig_call(&test, SW_CALL_RESET, WORDS(SW_FULL_RESET));
    ck_assert_uint_eq(take().cmd, rig_number(&test, SW_CMD_FEATURES));
    sw_client_disconnected(test.client, test.now);
    sw_client_connected(test.client, 0, test.now);
    use(NULL);
    ck_assert_uint_eq(take().cmd, rig_number(&test, SW_CMD_FEATURES));
}
END_TEST

START_TEST(any_key_is_the_lowest_by_number_of_this_application)
{
    rig_store(&test, "key1", SW_RTYPE_RAW, "foreign", 7);
    rig_set_io(&test, SW_IO_APPID, 5);
    ck_assert_int_eq(set_encryption(SW_ENCR_BLOWFISH_FROM_RES, ANY_KEY, ANY_KEY), SW_RC_ERROR);
    const char *names[] = {"key10", "key9", "key11", "key02", "key", "key+3", "key4294967297"};
    for (int i = 0; i < COUNT(names); i++) {
        rig_store(&test, names[i], SW_RTYPE_RAW, names[i], strlen(names[i]));
    }
    ck_assert_int_eq(set_encryption(SW_ENCR_BLOWFISH_FROM_RES, ANY_KEY, 9), SW_RC_SUCCESS);
    use_blowfish("key9");
    assert_ping();
}
END_TEST

static bool fill_evenly(void *user, uint8_t *bytes, size_t size)
{
    memset(bytes, 1, size);
    return user != NULL;
}

START_TEST(rsa_needs_a_real_key_and_randomness_and_splits_what_is_long)
{
    enum { LONG = 70000 };
    sw_cipher *pair = sw_cipher_new_rsa_server(RSA_BITS, 1, &der);
    rig_store(&test, "key0", SW_RTYPE_RAW, der.data, der.size);
    rig_store(&test, "key1", SW_RTYPE_RAW, der.data, der.size - 1);
    ck_assert_int_eq(set_encryption(SW_ENCR_RSA_FROM_RES, 0, 0), SW_RC_ERROR);
    test.profile.hooks.random = fill_evenly;
    ck_assert_int_eq(set_encryption(SW_ENCR_RSA_FROM_RES, 1, 1), SW_RC_ERROR);
    ck_assert_int_eq(set_encryption(SW_ENCR_RSA_FROM_RES, 0, 0), SW_RC_SUCCESS);
    use(pair);
    assert_ping();
    rig_call(&test, SW_CALL_SEND_DATA,
             WORDS(rig_map(&test, 1, SW_DATA_MEM, SW_MEM_8BIT, LONG), LONG));
    size_t first = take().payload_size;
    ck_assert_uint_eq(first + take().payload_size, LONG + 2 * sizeof(uint32_t));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, setup, teardown);
    tcase_add_test(tests, a_session_starts_and_ends_after_its_result);
    tcase_add_test(tests, a_session_survives_a_reset_but_not_its_connection);
    tcase_add_test(tests, any_key_is_the_lowest_by_number_of_this_application);
    tcase_add_test(tests, rsa_needs_a_real_key_and_randomness_and_splits_what_is_long);
}
