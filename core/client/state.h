/* What a client holds. Every file in this folder works on this struct. */
#ifndef SW_CLIENT_STATE_H
#define SW_CLIENT_STATE_H

#include "core/client.h"

/* IO memory is kept in an order of our own, whatever offsets the constants give: a slot for each
 * name, and then the two registers that take several words. */
enum {
    SW_IO_NAME_COUNT = SW_IO_YDIVIDER - SW_IO_APPID + 1,
    SW_IO_APPID_SLOT = SW_IO_NAME_COUNT,
    SW_IO_SRAM_SLOT = SW_IO_APPID_SLOT + SW_APPID_WORDS,
    SW_IO_SLOT_COUNT = SW_IO_SRAM_SLOT + SW_SRAM_WORDS
};

typedef struct sw_media sw_media;

struct sw_client {
    sw_world *world;
    const sw_constants *constants;
    const sw_profile *profile;
    void *user;
    sw_client_status status;
    uint64_t now; /* the time of this turn */

    sw_store *store; /* as given to sw_client_new, so it may be NULL */
    sw_media *media; /* NULL until a native function needs it */

    uint32_t io[SW_IO_SLOT_COUNT];
    uint32_t registers[SW_REGISTER_COUNT];
};

static inline uint32_t sw_constant(const sw_client *client, sw_name name)
{
    return client->constants->value[name];
}

static inline uint32_t sw_feature(const sw_client *client, sw_name feature)
{
    return sw_features_get(&client->profile->features, feature);
}

static inline sw_order sw_client_order(const sw_client *client)
{
    return client->profile->features.order;
}

static inline bool sw_client_ended(const sw_client *client)
{
    return client->status == SW_CLIENT_ENDED;
}

/* A one-word IO register that holds what was last put there, such as SW_IO_CLIPX0. */
static inline uint32_t sw_io_get(const sw_client *client, sw_name name)
{
    return client->io[name - SW_IO_APPID];
}

static inline void sw_io_set(sw_client *client, sw_name name, uint32_t value)
{
    client->io[name - SW_IO_APPID] = value;
}

/* SW_APPID_WORDS words. */
static inline const uint32_t *sw_io_appid(const sw_client *client)
{
    return &client->io[SW_IO_APPID_SLOT];
}

#endif
