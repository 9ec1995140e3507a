/* What the clients of one thread share. */
#ifndef SW_CLIENT_WORLD_H
#define SW_CLIENT_WORLD_H

#include "core/client/media.h"

struct sw_world {
    sw_constants constants;
    sw_content_pool *contents;
};

#endif
