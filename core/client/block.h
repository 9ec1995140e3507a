/* Pages of program memory, decoded pages and vector tables are content that clients share, and copy
 * before they write. A block is such content known by the address of its bytes, so that running
 * code reaches it without a further step. */
#ifndef SW_CLIENT_BLOCK_H
#define SW_CLIENT_BLOCK_H

#include "core/media/content.h"

_Static_assert(offsetof(sw_content, bytes) % alignof(void *) == 0, "ops hold pointers");

static inline sw_content *sw_block_content(void *block)
{
    return (sw_content *)((uint8_t *)block - offsetof(sw_content, bytes));
}

/* A zeroed, private block. NULL when out of memory. */
static inline void *sw_block_new(size_t size)
{
    sw_content *content = sw_content_new(size);
    return content != NULL ? content->bytes : NULL;
}

/* Adds a reference. Accepts NULL. */
static inline void *sw_block_hold(void *block)
{
    return block != NULL ? sw_content_hold(sw_block_content(block))->bytes : NULL;
}

/* Accepts NULL. */
static inline void sw_block_release(void *block)
{
    sw_content_release(block != NULL ? sw_block_content(block) : NULL);
}

/* Trades a block for an equal one that others may hold, and which must not be written. */
static inline void *sw_block_share(void *block, sw_content_pool *pool)
{
    sw_content *content = sw_block_content(block);
    sw_content_share(&content, pool);
    return content->bytes;
}

/* Trades a block for an equal one that may be written. NULL, and no trade, when out of memory. */
static inline void *sw_block_own(void *block)
{
    sw_content *content = sw_block_content(block);
    return sw_content_own(&content) ? content->bytes : NULL;
}

#endif
