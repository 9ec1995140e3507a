/* What the clients of one thread share. */
#ifndef SW_CLIENT_WORLD_H
#define SW_CLIENT_WORLD_H

#include "core/client/block.h"
#include "core/client/eu/machine.h"
#include "core/client/media.h"
#include "core/client/number_map.h"
#include "core/client/page_cache.h"

/* Enough for a host that lets a batch of clients have their turns before it writes for any. */
enum { SW_SPARE_OUTPUTS = 64 };

struct sw_world {
    sw_constants constants;
    sw_number_map natives;   /* number to sw_name */
    sw_number_map io_slots;  /* offset to slot */
    uint32_t io_size;        /* in words, gaps included */
    uint32_t *start_vectors; /* a shared block */
    sw_content_pool *contents;
    sw_buffer spare_outputs[SW_SPARE_OUTPUTS]; /* lent to clients that have something to send */
    size_t spare_count;
    sw_page_cache page_cache;
    sw_machine machine;
};

#endif
