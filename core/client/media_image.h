/* A client's images and its screen. Pixels are kept only if its profile draws. A function that
 * fails has ended the client. */
#ifndef SW_CLIENT_MEDIA_IMAGE_H
#define SW_CLIENT_MEDIA_IMAGE_H

#include "core/client/media_state.h"

static inline sw_image *sw_images_find(const sw_client *client, uint32_t number)
{
    return client->media ? sw_slots_find(&client->media->images, sizeof(sw_image), number) : NULL;
}

/* Gives a surface of a set size its pixels, all zero, if the client draws. */
bool sw_pixels_alloc(sw_client *client, sw_surface *surface);
void sw_pixels_free(sw_client *client, sw_surface *surface);

/* (Re)defines an image as one tile. It takes over the surface's pixels, even when it fails. */
bool sw_images_define(sw_client *client, uint32_t number, sw_surface surface, bool can_be_target);

/* Takes over the tiling's list, which the memory budget must count already. */
void sw_image_set_tiling(sw_client *client, sw_image *image, sw_tiling tiling);

/* Where a client that draws is drawing now: the render target, or the screen. */
bool sw_canvas_get(sw_client *client, sw_surface *canvas);

/* Both need client->media. */
void sw_images_clear(sw_client *client);
void sw_screen_clear(sw_client *client);

#endif
