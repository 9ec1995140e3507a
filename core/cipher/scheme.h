/* What Blowfish and RSA sessions have in common. */
#ifndef SW_CIPHER_SCHEME_H
#define SW_CIPHER_SCHEME_H

#include "core/cipher.h"

/* The first member of each kind of session. */
struct sw_cipher {
    size_t plain_block; /* this many bytes of a packet, at most, make one block on the wire */
    size_t wire_block;
    size_t memory;
    uint64_t block_work;

    /* Encrypts `size` bytes in place; there is room for the blocks that they make. NULL at an end
     * that sends plain packets. */
    bool (*encrypt)(sw_cipher *cipher, uint8_t *bytes, size_t size);
    /* Appends what some whole blocks hold. NULL at an end that cannot read them. */
    bool (*decrypt)(sw_cipher *cipher, const uint8_t *bytes, size_t size, sw_buffer *plain);
    /* Frees what the session points to. May be NULL. */
    void (*clear)(sw_cipher *cipher);
};

static inline size_t sw_cipher_blocks(const sw_cipher *cipher, size_t size)
{
    return (size + cipher->plain_block - 1) / cipher->plain_block;
}

#endif
