/* An RSA public key as a DER SubjectPublicKeyInfo (RFC 5280, RFC 3279). */
#ifndef SW_CIPHER_PUBLIC_KEY_H
#define SW_CIPHER_PUBLIC_KEY_H

#include "core/cipher.h"

#include <nettle/rsa.h>

/* Fills an initialised key. False unless it is within the limits of core/cipher.h. */
bool sw_public_key_read(struct rsa_public_key *key, const uint8_t *der, size_t size);
void sw_public_key_write(const struct rsa_public_key *key, sw_buffer *der);

#endif
