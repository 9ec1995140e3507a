/* The latest decoding of each page number, so that of many clients which are sent one program, only
 * the first has to decode it. */
#ifndef SW_CLIENT_PAGE_CACHE_H
#define SW_CLIENT_PAGE_CACHE_H

#include "core/client/eu/op.h"

enum { SW_PAGE_CACHE_SIZE = 64 };

/* All that a decoded page depends on. The words are shared blocks, so equal ones have one address.
 */
typedef struct {
    uint32_t *words;
    uint32_t *next_words;
    uint32_t number;
    uint32_t program_size;
} sw_page_source;

/* A zeroed one is empty. It holds a reference to each block that it names. */
typedef struct {
    sw_page_source sources[SW_PAGE_CACHE_SIZE];
    sw_op *ops[SW_PAGE_CACHE_SIZE];
} sw_page_cache;

void sw_page_cache_free(sw_page_cache *cache);

/* A new reference to the ops of a page of `program`, as a shared block. NULL when out of memory. */
sw_op *sw_page_cache_get(sw_world *world, const sw_program_memory *program,
                         const sw_page_source *source);

#endif
