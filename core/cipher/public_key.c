#include "core/cipher/public_key.h"

#include <nettle/asn1.h>
#include <nettle/bignum.h>
#include <string.h>

enum {
    TAG_INTEGER = 0x02,
    TAG_BIT_STRING = 0x03,
    TAG_NULL = 0x05,
    TAG_IDENTIFIER = 0x06,
    TAG_SEQUENCE = 0x30,
    LONG_LENGTH = 0x80
};

/* 1.2.840.113549.1.1.1 */
static const uint8_t RSA_ENCRYPTION[] = {0x2A, 0x86, 0x48, 0x86, 0xF7, 0x0D, 0x01, 0x01, 0x01};

static bool names_rsa(struct asn1_der_iterator *algorithm)
{
    struct asn1_der_iterator name;
    return algorithm->type == ASN1_SEQUENCE &&
           asn1_der_decode_constructed(algorithm, &name) == ASN1_ITERATOR_PRIMITIVE &&
           name.type == ASN1_IDENTIFIER && name.length == sizeof RSA_ENCRYPTION &&
           memcmp(name.data, RSA_ENCRYPTION, sizeof RSA_ENCRYPTION) == 0;
}

bool sw_public_key_read(struct rsa_public_key *key, const uint8_t *der, size_t size)
{
    struct asn1_der_iterator at;
    /* A key is a few KiB at most, and Nettle copies a number before it checks its size. */
    return size <= SW_MAX_RSA_BITS &&
           asn1_der_iterator_first(&at, size, der) == ASN1_ITERATOR_CONSTRUCTED &&
           at.type == ASN1_SEQUENCE &&
           asn1_der_decode_constructed_last(&at) == ASN1_ITERATOR_CONSTRUCTED && names_rsa(&at) &&
           asn1_der_iterator_next(&at) == ASN1_ITERATOR_PRIMITIVE && at.type == ASN1_BITSTRING &&
           asn1_der_decode_bitstring_last(&at) == ASN1_ITERATOR_CONSTRUCTED &&
           rsa_public_key_from_der_iterator(key, SW_MAX_RSA_BITS, &at) &&
           mpz_sizeinbase(key->n, 2) >= SW_MIN_RSA_BITS &&
           mpz_sizeinbase(key->e, 2) <= SW_MAX_RSA_EXPONENT_BITS;
}

/* Puts a tag and a length in front of the bytes from `start` on. */
static void enclose(sw_buffer *der, size_t start, uint8_t tag)
{
    size_t size = der->size - start;
    size_t extra = size < LONG_LENGTH ? 0 : size <= UINT8_MAX ? 1 : 2;
    if (!sw_buffer_extend(der, 2 + extra)) {
        return;
    }
    uint8_t *at = der->data + start;
    memmove(at + 2 + extra, at, size);
    at[0] = tag;
    at[1] = (uint8_t)(extra ? LONG_LENGTH | extra : size);
    sw_wire_put(at + 2, extra, SW_BIG_ENDIAN, (uint32_t)size);
}

static void write_integer(sw_buffer *der, const mpz_t value)
{
    size_t start = der->size;
    size_t size = nettle_mpz_sizeinbase_256_s(value);
    uint8_t *bytes = sw_buffer_extend(der, size);
    if (bytes) {
        nettle_mpz_get_str_256(size, bytes, value);
    }
    enclose(der, start, TAG_INTEGER);
}

void sw_public_key_write(const struct rsa_public_key *key, sw_buffer *der)
{
    size_t start = der->size;
    sw_buffer_append(der, RSA_ENCRYPTION, sizeof RSA_ENCRYPTION);
    enclose(der, start, TAG_IDENTIFIER);
    enclose(der, der->size, TAG_NULL);
    enclose(der, start, TAG_SEQUENCE);

    size_t bit_string = der->size;
    const uint8_t unused_bits = 0;
    sw_buffer_append(der, &unused_bits, 1);
    size_t numbers = der->size;
    write_integer(der, key->n);
    write_integer(der, key->e);
    enclose(der, numbers, TAG_SEQUENCE);
    enclose(der, bit_string, TAG_BIT_STRING);
    enclose(der, start, TAG_SEQUENCE);
}
