/* What a client holds once it has used resources, images, sounds or encryption. */
#ifndef SW_CLIENT_MEDIA_STATE_H
#define SW_CLIENT_MEDIA_STATE_H

#include "core/cipher.h"
#include "core/client/media.h"
#include "core/client/media_slots.h"
#include "core/client/native.h"
#include "core/media/store.h"
#include "core/media/tiling.h"
#include "core/media/wav.h"

typedef struct {
    uint32_t number;
    bool can_be_target;
    sw_surface surface; /* with pixels only on a client that draws */
    sw_tiling tiling;
} sw_image;

typedef struct {
    uint32_t number;
    sw_sound_shape shape;
} sw_sound;

struct sw_media {
    sw_store *store;     /* the client's given one or else its own; NULL until it is needed */
    size_t store_charge; /* what the memory budget counts for it */
    uint64_t reset_tick; /* the store's clock at the last reset */
    bool filling;        /* resource memory was made empty, and its end has not been written */
    bool has_target;     /* drawing goes to image `target`, not to the screen */
    uint32_t target;
    sw_slots images;
    sw_slots sounds;
    uint32_t *screen; /* NULL while it is all black */
    sw_cipher *cipher;
};

/* NULL if making it ended the client. */
sw_media *sw_media_get(sw_client *client);

/* As sw_feature_or, for a feature whose stated 0 means none. */
uint32_t sw_media_limit(const sw_client *client, sw_name feature, uint32_t otherwise);

/* Raises EXCP_NATIVE_CALL unless `number` is a slot, of SW_FV_IMAGE_SLOTS or SW_FV_SOUND_SLOTS. */
bool sw_media_check_slot(sw_client *client, sw_name slots, uint32_t number);

/* Whether a resource has the type `type`, and the profile's format list, if any, names that. */
bool sw_media_accepts(const sw_client *client, const sw_entry *entry, sw_name list, sw_name type);

#endif
