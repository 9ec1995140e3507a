#include "core/cipher/scheme.h"

#include <nettle/blowfish.h>
#include <nettle/cbc.h>
#include <stdlib.h>
#include <string.h>

enum { SEED_SIZE = 4, BLOCK_WORK = 16 };

typedef struct {
    sw_cipher cipher;
    uint8_t send_chain[BLOWFISH_BLOCK_SIZE];
    uint8_t receive_chain[BLOWFISH_BLOCK_SIZE];
    struct blowfish_ctx key;
} blowfish_session;

static void encrypt_blocks(const void *key, size_t size, uint8_t *to, const uint8_t *from)
{
    blowfish_encrypt(key, size, to, from);
}

static void decrypt_blocks(const void *key, size_t size, uint8_t *to, const uint8_t *from)
{
    blowfish_decrypt(key, size, to, from);
}

static bool session_encrypt(sw_cipher *cipher, uint8_t *bytes, size_t size)
{
    blowfish_session *session = (blowfish_session *)cipher;
    size_t padded = sw_cipher_blocks(cipher, size) * BLOWFISH_BLOCK_SIZE;
    memset(bytes + size, 0, padded - size);
    cbc_encrypt(&session->key, encrypt_blocks, BLOWFISH_BLOCK_SIZE, session->send_chain, padded,
                bytes, bytes);
    return true;
}

static bool session_decrypt(sw_cipher *cipher, const uint8_t *bytes, size_t size, sw_buffer *plain)
{
    blowfish_session *session = (blowfish_session *)cipher;
    uint8_t *to = sw_buffer_extend(plain, size);
    if (!to) {
        return false;
    }
    cbc_decrypt(&session->key, decrypt_blocks, BLOWFISH_BLOCK_SIZE, session->receive_chain, size,
                to, bytes);
    return true;
}

sw_cipher *sw_cipher_new_blowfish(const uint8_t *key, size_t size, uint32_t seed)
{
    blowfish_session *session = calloc(1, sizeof *session);
    if (!session) {
        return NULL;
    }
    session->cipher = (sw_cipher){.plain_block = BLOWFISH_BLOCK_SIZE,
                                  .wire_block = BLOWFISH_BLOCK_SIZE,
                                  .memory = sizeof *session,
                                  .block_work = BLOCK_WORK,
                                  .encrypt = session_encrypt,
                                  .decrypt = session_decrypt};
    uint8_t session_key[SW_MAX_BLOWFISH_KEY_SIZE + SEED_SIZE];
    size_t used = size < SW_MAX_BLOWFISH_KEY_SIZE ? size : SW_MAX_BLOWFISH_KEY_SIZE;
    memcpy(session_key, key, used);
    sw_wire_put(session_key + used, SEED_SIZE, SW_BIG_ENDIAN, seed);
    /* Nettle reports a weak key, but sets it all the same, and the other end will use it. */
    (void)blowfish_set_key(&session->key, used + SEED_SIZE, session_key);
    return &session->cipher;
}
