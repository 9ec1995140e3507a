/* Byte strings that a vector describes rather than spells out: texts, sums, files and packages.
 * What may end up in a device's storage differs in each run, so that it can neither be taken for,
 * nor remove, anything that is there. */
#ifndef CONFORMANCE_SCRIPT_CONTENT_H
#define CONFORMANCE_SCRIPT_CONTENT_H

#include "conformance/script/scope.h"
#include "core/cipher.h"

#define CONTENT_KEYS                                                                               \
    "text", "hex", "blob", "random", "md5", "unique_hash", "unique_name", "gzip", "png", "wav",    \
        "package", "rsa_key"

/* Appends an object's bytes. False if it has none of the keys above. */
bool content_make(scope *names, const json_t *value, sw_buffer *out);

/* The harness's end of an RSA session. It appends the public key to `der`. */
sw_cipher *content_rsa_session(sw_buffer *der);

#endif
