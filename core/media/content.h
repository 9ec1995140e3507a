/* Counted runs of bytes. A pool finds a run by its real bytes, so that the clients of a world hold
 * one copy of it, and check it once. */
#ifndef SW_MEDIA_CONTENT_H
#define SW_MEDIA_CONTENT_H

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct sw_content_pool sw_content_pool;
typedef enum { SW_UNCHECKED, SW_INTACT, SW_DAMAGED } sw_verdict;

/* What has been learnt of some bytes. A write forgets it. */
typedef struct {
    sw_verdict png;
    sw_verdict gzip;
    uint64_t unpacked_size; /* when `gzip` is SW_INTACT */
} sw_content_facts;

typedef struct sw_content {
    size_t references;
    sw_content_pool *pool; /* NULL unless it is listed in one */
    struct sw_content *next;
    uint64_t digest;
    sw_content_facts facts;
    size_t size;
    alignas(void *) uint8_t bytes[];
} sw_content;

/* NULL when out of memory. Free a pool after all that it lists. */
sw_content_pool *sw_content_pool_new(void);
void sw_content_pool_free(sw_content_pool *pool);

/* Zeroed, unlisted and with one reference. NULL when out of memory. */
sw_content *sw_content_new(size_t size);
sw_content *sw_content_hold(sw_content *content);

/* Accepts NULL. */
void sw_content_release(sw_content *content);

/* Swaps a reference for one to the pool's copy of the same bytes, or lists it as that copy. It
 * reads all of the bytes, unless they are listed already. */
void sw_content_share(sw_content **content, sw_content_pool *pool);

/* Swaps a reference for one that may be written, which takes a copy if it is not the only one.
 * False when out of memory. */
bool sw_content_own(sw_content **content);

#endif
