/* Native functions. Each takes its arguments from client->registers, and leaves any return value
 * in the first. The dispatcher pays for the call itself; a function pays for what it moves. */
#ifndef SW_CLIENT_NATIVE_H
#define SW_CLIENT_NATIVE_H

#include "core/client/budget.h"
#include "core/client/event.h"
#include "core/client/memory.h"

typedef void sw_native(sw_client *client);

/* Runs the function with this number, or gives RC_ERR_CALL_NOT_FOUND. */
void sw_native_call(sw_client *client, uint32_t number);

/* The SW_CALL_ name of the function with this number, or SW_NO_NAME if the client has none. */
sw_name sw_native_find(const sw_client *client, uint32_t number);

/* native_send.c */
sw_native sw_native_send_event, sw_native_send_user_event, sw_native_send_data;

/* native_memory.c */
sw_native sw_native_memcpy, sw_native_memset, sw_native_map_mem, sw_native_generate_random;

/* native_sort.c */
sw_native sw_native_qsort;

/* native_text.c */
sw_native sw_native_enter_linemode, sw_native_debug_print;

/* native_multicall.c */
sw_native sw_native_set_multicall, sw_native_do_multicall;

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
