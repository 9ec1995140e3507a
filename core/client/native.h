/* Native functions. Each takes its arguments from client->registers, and leaves any return value
 * in the first. The dispatcher pays for the call itself; a function pays for what it moves. */
#ifndef SW_CLIENT_NATIVE_H
#define SW_CLIENT_NATIVE_H

#include "core/client/budget.h"
#include "core/client/event.h"
#include "core/client/memory.h"

typedef void sw_native(sw_client *client);

/* native_resource.c */
sw_native sw_native_create_resource, sw_native_load_resource, sw_native_remove_resources,
    sw_native_load_package;

/* native_graphics.c */
sw_native sw_native_clear_area, sw_native_create_image, sw_native_create_image_fr,
    sw_native_set_render_target, sw_native_define_image_tiling, sw_native_render_image;

/* native_sound.c */
sw_native sw_native_create_sound, sw_native_create_sound_fr, sw_native_play_sound;

/* native_crypto.c */
sw_native sw_native_set_encryption;

#endif
