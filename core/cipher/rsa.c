#include "core/cipher/public_key.h"
#include "core/cipher/scheme.h"

#include <nettle/bignum.h>
#include <nettle/knuth-lfib.h>
#include <stdlib.h>
#include <string.h>

enum { PADDING_SIZE = 11, USUAL_EXPONENT = 65537, LIMB_SIZE = 8, BLOCK_OVERHEAD_WORK = 512 };

typedef struct {
    sw_cipher cipher;
    struct rsa_public_key public_key;
    struct rsa_private_key private_key; /* at the server only */
    sw_random_source *random;           /* at the client only */
    void *user;
    bool random_failed;
} rsa_session;

static void session_clear(sw_cipher *cipher)
{
    rsa_session *session = (rsa_session *)cipher;
    rsa_public_key_clear(&session->public_key);
    rsa_private_key_clear(&session->private_key);
}

static rsa_session *session_new(void)
{
    rsa_session *session = calloc(1, sizeof *session);
    if (session) {
        rsa_public_key_init(&session->public_key);
        rsa_private_key_init(&session->private_key);
        session->cipher.clear = session_clear;
    }
    return session;
}

/* Gives the session once its key is set, or frees it. */
static sw_cipher *session_finish(rsa_session *session, bool has_key)
{
    sw_cipher *cipher = &session->cipher;
    if (!has_key) {
        sw_cipher_free(cipher);
        return NULL;
    }
    size_t size = session->public_key.size;
    uint64_t limbs = size / LIMB_SIZE;
    cipher->wire_block = size;
    cipher->plain_block = size - PADDING_SIZE;
    cipher->memory = sizeof *session + size;
    cipher->block_work =
        BLOCK_OVERHEAD_WORK + limbs * limbs * mpz_sizeinbase(session->public_key.e, 2) / 2;
    return cipher;
}

static void draw_padding(void *context, size_t size, uint8_t *bytes)
{
    rsa_session *session = context;
    if (!session->random(session->user, bytes, size)) {
        memset(bytes, 0, size);
        session->random_failed = true;
    }
}

/* From the last block to the first, since each grows over the ones after it. */
static bool session_encrypt(sw_cipher *cipher, uint8_t *bytes, size_t size)
{
    rsa_session *session = (rsa_session *)cipher;
    session->random_failed = false;
    mpz_t number;
    mpz_init(number);
    bool ok = true;
    for (size_t block = sw_cipher_blocks(cipher, size); ok && block-- > 0;) {
        size_t start = block * cipher->plain_block;
        ok = rsa_encrypt(&session->public_key, session, draw_padding, size - start, bytes + start,
                         number) &&
             !session->random_failed;
        nettle_mpz_get_str_256(cipher->wire_block, bytes + block * cipher->wire_block, number);
        size = start;
    }
    mpz_clear(number);
    return ok;
}

static bool session_decrypt(sw_cipher *cipher, const uint8_t *bytes, size_t size, sw_buffer *plain)
{
    const rsa_session *session = (const rsa_session *)cipher;
    mpz_t number;
    mpz_init(number);
    bool ok = true;
    for (size_t at = 0; ok && at < size; at += cipher->wire_block) {
        uint8_t message[SW_MAX_RSA_BITS / 8];
        size_t length = sizeof message;
        nettle_mpz_set_str_256_u(number, cipher->wire_block, bytes + at);
        ok = rsa_decrypt(&session->private_key, &length, message, number);
        sw_buffer_append(plain, message, ok ? length : 0);
    }
    mpz_clear(number);
    return ok && !plain->failed;
}

sw_cipher *sw_cipher_new_rsa_client(const uint8_t *der, size_t size, sw_random_source *random,
                                    void *user)
{
    rsa_session *session = session_new();
    if (!session) {
        return NULL;
    }
    session->cipher.encrypt = session_encrypt;
    session->random = random;
    session->user = user;
    return session_finish(session, sw_public_key_read(&session->public_key, der, size));
}

static void draw_seeded(void *generator, size_t size, uint8_t *bytes)
{
    knuth_lfib_random(generator, size, bytes);
}

sw_cipher *sw_cipher_new_rsa_server(unsigned bits, uint32_t seed, sw_buffer *der)
{
    rsa_session *session =
        bits >= SW_MIN_RSA_BITS && bits <= SW_MAX_RSA_BITS ? session_new() : NULL;
    if (!session) {
        return NULL;
    }
    session->cipher.decrypt = session_decrypt;
    struct knuth_lfib_ctx generator;
    knuth_lfib_init(&generator, seed);
    mpz_set_ui(session->public_key.e, USUAL_EXPONENT);
    bool made = rsa_generate_keypair(&session->public_key, &session->private_key, &generator,
                                     draw_seeded, NULL, NULL, bits, 0);
    if (made) {
        sw_public_key_write(&session->public_key, der);
    }
    return session_finish(session, made);
}
