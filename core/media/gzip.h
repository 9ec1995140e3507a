/* gzip files (RFC 1952), read in constant memory. The size that a file claims is never trusted. */
#ifndef SW_MEDIA_GZIP_H
#define SW_MEDIA_GZIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Unpacks all members to check them and to learn their total size. It gives up soon after `limit`
 * bytes. `unpacked` is how far it came, also on failure. */
bool sw_gzip_measure(const uint8_t *file, size_t size, uint64_t limit, uint64_t *unpacked);

/* Unpacks `length` bytes from `offset` on. False if they are not there. */
bool sw_gzip_read(const uint8_t *file, size_t size, uint64_t offset, uint8_t *out, size_t length);

#endif
