#include "core/cipher.h"
#include "core/cipher/public_key.h"
#include "support/random.h"
#include "tests/kit/kit.h"

enum { CRYPT = 0xC7, RSA_BITS = 512, RSA_BLOCK = RSA_BITS / 8, RSA_MESSAGE = RSA_BLOCK - 11 };

static sw_buffer out, plain, der;
static sw_cipher *client, *server;
static sw_error error;

static void teardown(void)
{
    sw_buffer_free(&out);
    sw_buffer_free(&plain);
    sw_buffer_free(&der);
    sw_cipher_free(client);
    sw_cipher_free(server);
}

static void wrap(const void *bytes, size_t size)
{
    size_t start = out.size;
    sw_buffer_append(&out, bytes, size);
    ck_assert(sw_cipher_wrap(client, CRYPT, &out, start));
}

static void make_packet(size_t size)
{
    sw_buffer_truncate(&out, 0);
    sw_packet_begin(&out, 1, 2);
    while (out.size < size) {
        sw_wire_append(&out, 1, SW_BIG_ENDIAN, (uint32_t)out.size);
    }
    sw_packet_end(&out, 0);
}

static bool unwrap(sw_cipher *cipher, sw_packet *inner)
{
    sw_packet packet = {0};
    ck_assert_int_eq(sw_packet_parse(out.data, out.size, &packet), SW_FRAME_WHOLE);
    ck_assert_uint_eq(packet.cmd, CRYPT);
    return sw_cipher_unwrap(cipher, &packet, &plain, inner, &error);
}

static void assert_round_trip(sw_cipher *from, sw_cipher *to, size_t size)
{
    make_packet(size);
    sw_packet inner;
    ck_assert(sw_cipher_wrap(from, CRYPT, &out, 0));
    ck_assert(unwrap(to, &inner));
    ck_assert_uint_eq(SW_HEADER_SIZE + inner.payload_size, size);
    make_packet(size);
    ck_assert_mem_eq(plain.data, out.data, size);
}

/* Eric Young's published vectors. The last four bytes of each key are given as the seed. */
static const struct {
    const char *key;
    uint32_t seed;
    const char *plain, *encrypted;
} BLOCKS[] = {
    {"\0\0\0\0", 0, "\0\0\0\0\0\0\0\0", "\x4E\xF9\x97\x45\x61\x98\xDD\x78"},
    {"\x30\0\0\0", 0, "\x10\0\0\0\0\0\0\x01", "\x7D\x85\x6F\x9A\x61\x30\x63\xF2"},
    {"\x01\x23\x45\x67", 0x89ABCDEF, "\x11\x11\x11\x11\x11\x11\x11\x11",
     "\x61\xF9\xC3\x80\x22\x81\xB0\x96"},
};

START_TEST(the_first_block_is_plain_blowfish_of_key_and_seed)
{
    client = sw_cipher_new_blowfish((const uint8_t *)BLOCKS[_i].key, 4, BLOCKS[_i].seed);
    wrap(BLOCKS[_i].plain, 8);
    ck_assert_mem_eq(out.data, "\xC7\0\0\x0C", 4);
    ck_assert_mem_eq(out.data + 4, BLOCKS[_i].encrypted, 8);
}
END_TEST

/* His CBC vector, cut into two packets. Its IV is folded into the first block, as ours is zero. */
START_TEST(the_chain_runs_across_packets_and_padding_is_zero)
{
    client = sw_cipher_new_blowfish(
        (const uint8_t *)"\x01\x23\x45\x67\x89\xAB\xCD\xEF\xF0\xE1\xD2\xC3", 12, 0xB4A59687);
    uint8_t text[] = "7654321 Now is the time for ";
    for (size_t i = 0; i < 8; i++) {
        text[i] ^= (uint8_t) "\xFE\xDC\xBA\x98\x76\x54\x32\x10"[i];
    }
    wrap(text, 16);
    wrap(text + 16, sizeof text - 16);
    ck_assert_uint_eq(out.size, 40);
    ck_assert_mem_eq(out.data + 4,
                     "\x6B\x77\xB4\xD6\x30\x06\xDE\xE6\x05\xB1\x56\xE2\x74\x03\x97\x93", 16);
    ck_assert_mem_eq(out.data + 24,
                     "\x58\xDE\xB9\xE7\x15\x46\x16\xD9\x59\xF1\x65\x2B\xD5\xFF\x92\xCC", 16);
}
END_TEST

START_TEST(each_direction_has_its_own_chain_and_a_long_key_is_cut)
{
    uint8_t key[SW_MAX_BLOWFISH_KEY_SIZE + 9] = {[SW_MAX_BLOWFISH_KEY_SIZE - 1] = 1, 2};
    client = sw_cipher_new_blowfish(key, sizeof key, 7);
    server = sw_cipher_new_blowfish(key, SW_MAX_BLOWFISH_KEY_SIZE, 7);
    for (size_t size = SW_HEADER_SIZE; size < 30; size++) {
        assert_round_trip(client, server, size);
        assert_round_trip(server, client, 40 - size);
    }
    size_t limit = sw_cipher_packet_limit(client, SW_MAX_PACKET_SIZE);
    assert_round_trip(client, server, limit);
    make_packet(limit + 1);
    ck_assert(!sw_cipher_wrap(client, CRYPT, &out, 0));
    ck_assert_uint_eq(out.size, 0);
    assert_round_trip(client, server, 8);
}
END_TEST

START_TEST(a_broken_crypt_packet_is_named)
{
    client = sw_cipher_new_blowfish((const uint8_t *)"key", 3, 0);
    sw_packet inner;
    wrap("\1\0\0\x09word", 8);
    ck_assert(!unwrap(client, &inner));
    assert_contains(error.message, "does not decrypt to a packet");
    sw_packet ragged = {.payload = out.data, .payload_size = 7};
    ck_assert(!sw_cipher_unwrap(client, &ragged, &plain, &inner, &error));
    assert_contains(error.message, "8-byte blocks");
}
END_TEST

static bool seeded_bytes(void *state, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; state && i < size; i++) {
        bytes[i] = (uint8_t)random_next(state);
    }
    return state != NULL;
}

START_TEST(rsa_carries_packets_of_any_size_one_way)
{
    uint64_t state = 1;
    server = sw_cipher_new_rsa_server(RSA_BITS, 1, &der);
    client = sw_cipher_new_rsa_client(der.data, der.size, seeded_bytes, &state);
    const size_t sizes[] = {4, RSA_MESSAGE, RSA_MESSAGE + 1, 1000,
                            sw_cipher_packet_limit(client, SW_MAX_PACKET_SIZE)};
    for (int i = 0; i < COUNT(sizes); i++) {
        assert_round_trip(client, server, sizes[i]);
    }
    make_packet(RSA_MESSAGE + 1);
    ck_assert(sw_cipher_wrap(server, CRYPT, &out, 0));
    ck_assert_uint_eq(out.size, RSA_MESSAGE + 1);
    ck_assert(sw_cipher_wrap(client, CRYPT, &out, 0));
    ck_assert_uint_eq(out.size, SW_HEADER_SIZE + 2 * RSA_BLOCK);
    sw_packet inner;
    ck_assert(!unwrap(client, &inner));
    out.data[SW_HEADER_SIZE + 9] ^= 1;
    ck_assert(!unwrap(server, &inner));
}
END_TEST

START_TEST(rsa_sends_nothing_without_random_padding)
{
    server = sw_cipher_new_rsa_server(RSA_BITS, 1, &der);
    client = sw_cipher_new_rsa_client(der.data, der.size, seeded_bytes, NULL);
    make_packet(8);
    ck_assert(!sw_cipher_wrap(client, CRYPT, &out, 0));
    ck_assert_uint_eq(out.size, 0);
}
END_TEST

START_TEST(a_seed_gives_one_key_and_no_part_of_it_is_a_key)
{
    server = sw_cipher_new_rsa_server(RSA_BITS, 5, &der);
    sw_cipher_free(sw_cipher_new_rsa_server(RSA_BITS, 5, &out));
    sw_cipher_free(sw_cipher_new_rsa_server(RSA_BITS, 6, &plain));
    ck_assert_mem_eq(der.data, out.data, der.size);
    ck_assert_mem_ne(der.data, plain.data, der.size);
    ck_assert_mem_eq(der.data,
                     "\x30\x5C\x30\x0D\x06\x09\x2A\x86\x48\x86\xF7\x0D\x01\x01\x01\x05\0"
                     "\x03\x4B\0\x30\x48\x02\x41\0",
                     25);
    for (size_t size = 0; size < der.size; size++) {
        ck_assert_ptr_null(sw_cipher_new_rsa_client(der.data, size, seeded_bytes, NULL));
    }
    der.data[14]++; /* another algorithm */
    ck_assert_ptr_null(sw_cipher_new_rsa_client(der.data, der.size, seeded_bytes, NULL));
}
END_TEST

static const struct {
    unsigned modulus_bits, exponent_bits;
    bool usable;
} KEY_SIZES[] = {{SW_MIN_RSA_BITS - 1, 17, false},
                 {SW_MIN_RSA_BITS, 17, true},
                 {1024, SW_MAX_RSA_EXPONENT_BITS, true},
                 {1024, SW_MAX_RSA_EXPONENT_BITS + 1, false},
                 {SW_MAX_RSA_BITS, 17, true},
                 {SW_MAX_RSA_BITS + 1, 17, false}};

START_TEST(key_sizes_are_bounded)
{
    struct rsa_public_key key;
    rsa_public_key_init(&key);
    mpz_setbit(key.n, KEY_SIZES[_i].modulus_bits - 1);
    mpz_setbit(key.e, KEY_SIZES[_i].exponent_bits - 1);
    mpz_setbit(key.n, 0);
    mpz_setbit(key.e, 0);
    sw_public_key_write(&key, &der);
    rsa_public_key_clear(&key);
    client = sw_cipher_new_rsa_client(der.data, der.size, seeded_bytes, NULL);
    ck_assert_int_eq(client != NULL, KEY_SIZES[_i].usable);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, teardown);
    tcase_add_loop_test(tests, the_first_block_is_plain_blowfish_of_key_and_seed, 0, COUNT(BLOCKS));
    tcase_add_test(tests, the_chain_runs_across_packets_and_padding_is_zero);
    tcase_add_test(tests, each_direction_has_its_own_chain_and_a_long_key_is_cut);
    tcase_add_test(tests, a_broken_crypt_packet_is_named);
    tcase_add_test(tests, rsa_carries_packets_of_any_size_one_way);
    tcase_add_test(tests, rsa_sends_nothing_without_random_padding);
    tcase_add_test(tests, a_seed_gives_one_key_and_no_part_of_it_is_a_key);
    tcase_add_loop_test(tests, key_sizes_are_bounded, 0, COUNT(KEY_SIZES));
}
