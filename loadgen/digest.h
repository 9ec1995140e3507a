/* A running fingerprint (FNV-1a) that tells plans apart. It guards against mix-ups, not forgery. */
#ifndef LOADGEN_DIGEST_H
#define LOADGEN_DIGEST_H

#include <stdint.h>

#define DIGEST_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t digest_byte(uint64_t digest, uint8_t byte)
{
    return (digest ^ byte) * UINT64_C(0x100000001B3);
}

/* The same on machines of either byte order. */
static inline uint64_t digest_number(uint64_t digest, uint64_t number)
{
    for (unsigned shift = 0; shift < 64; shift += 8) {
        digest = digest_byte(digest, (uint8_t)(number >> shift));
    }
    return digest;
}

static inline uint64_t digest_text(uint64_t digest, const char *text)
{
    for (; *text != '\0'; text++) {
        digest = digest_byte(digest, (uint8_t)*text);
    }
    return digest_byte(digest, 0);
}

#endif
