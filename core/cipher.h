/* Encryption sessions (O38 and O39), for both ends of a connection. */
#ifndef SW_CIPHER_H
#define SW_CIPHER_H

#include "core/wire.h"

enum {
    SW_MEMORY_KEY_SIZE = 16,
    SW_MAX_BLOWFISH_KEY_SIZE = 52,
    SW_MIN_RSA_BITS = 256,
    SW_MAX_RSA_BITS = 8192,
    SW_MAX_RSA_EXPONENT_BITS = 64
};

typedef struct sw_cipher sw_cipher;
typedef bool sw_random_source(void *user, uint8_t *bytes, size_t size);

/* Either end of a Blowfish session. Only the first SW_MAX_BLOWFISH_KEY_SIZE bytes of the key count.
 * NULL when out of memory. */
sw_cipher *sw_cipher_new_blowfish(const uint8_t *key, size_t size, uint32_t seed);

/* The client's end of an RSA session, which cannot unwrap. NULL unless `der` is the
 * SubjectPublicKeyInfo of an RSA key within the limits above. */
sw_cipher *sw_cipher_new_rsa_client(const uint8_t *der, size_t size, sw_random_source *random,
                                    void *user);

/* The server's end, whose wrap leaves packets plain. It makes a key pair, and appends the public
 * key to `der`. The same seed gives the same pair, so this is for tests and keeps no secret. NULL
 * if `bits` is outside the limits. */
sw_cipher *sw_cipher_new_rsa_server(unsigned bits, uint32_t seed, sw_buffer *der);

void sw_cipher_free(sw_cipher *cipher);

/* The largest packet whose CryptPacket takes no more than `room` bytes, or else one block. */
size_t sw_cipher_packet_limit(const sw_cipher *cipher, size_t room);

/* For budgets: the bytes that a session holds, and the work of wrapping a packet. */
size_t sw_cipher_memory(const sw_cipher *cipher);
uint64_t sw_cipher_work(const sw_cipher *cipher, size_t packet_size);

/* Turns the packet that runs from `start` to the end of `out` into a CryptPacket, whose CMD is
 * `cmd`. It fails, and removes the packet, if that is too long to frame or if memory or random
 * bytes run out. */
bool sw_cipher_wrap(sw_cipher *cipher, uint32_t cmd, sw_buffer *out, size_t start);

/* Replaces the content of `plain` with a CryptPacket's, and points `inner` at the packet that
 * starts it. What follows that packet in `plain` is padding, for a strict caller to check. */
bool sw_cipher_unwrap(sw_cipher *cipher, const sw_packet *packet, sw_buffer *plain,
                      sw_packet *inner, sw_error *error);

#endif
