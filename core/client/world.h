/* What the clients of one thread share. */
#ifndef SW_CLIENT_WORLD_H
#define SW_CLIENT_WORLD_H

#include "core/client/block.h"
#include "core/client/eu/machine.h"
#include "core/client/media.h"
#include "core/client/number_map.h"
#include "core/client/page_cache.h"

struct sw_world {
    sw_constants constants;
    sw_number_map natives;   /* number to sw_name */
    sw_number_map io_slots;  /* offset to slot */
    uint32_t io_size;        /* in words, gaps included */
    uint32_t *start_vectors; /* a shared block */
    sw_content_pool *contents;
    sw_buffer spare_output; /* lent to whichever client has something to send */
    sw_page_cache page_cache;
    sw_machine machine;
};

#endif
