/* Small runs of bytes that clients share by content, and copy before they write: pages of program
 * memory, decoded pages and vector tables. A block is known by the address of its bytes. The pool
 * holds no reference of its own, so it never outgrows what clients are using. */
#ifndef SW_CLIENT_BLOCK_H
#define SW_CLIENT_BLOCK_H

#include <stddef.h>

/* A zeroed one is empty. */
typedef struct {
    struct sw_block **buckets;
    size_t bucket_count;
    size_t count;
} sw_block_pool;

/* Every block must have been released. */
void sw_block_pool_free(sw_block_pool *pool);

/* A zeroed, private block. NULL when out of memory. */
void *sw_block_new(size_t size);

/* Adds a reference to a block, and returns it. */
void *sw_block_retain(void *bytes);

/* Accepts NULL. */
void sw_block_release(sw_block_pool *pool, void *bytes);

/* Trades a block for an equal one that others may hold, and which must not be written. */
void *sw_block_share(sw_block_pool *pool, void *bytes);

/* Trades a block for an equal one that may be written. NULL, and no trade, when out of memory. */
void *sw_block_own(sw_block_pool *pool, void *bytes);

#endif
