#include "core/client/media_image.h"

#include "core/media/png.h"

#include <stdlib.h>

static sw_area whole(const sw_surface *surface)
{
    return sw_area_at(0, 0, surface->width, surface->height);
}

bool sw_pixels_alloc(sw_client *client, sw_surface *surface)
{
    uint64_t count = sw_area_pixels(whole(surface));
    if (!client->profile->draws || count == 0) {
        return true;
    }
    if (count > SIZE_MAX / sizeof *surface->pixels) {
        sw_budget_out_of_memory(client);
        return false;
    }
    surface->pixels = sw_budget_alloc(client, sw_surface_size(surface));
    if (surface->pixels && !sw_budget_work(client, count)) {
        sw_pixels_free(client, surface);
    }
    return surface->pixels != NULL;
}

void sw_pixels_free(sw_client *client, sw_surface *surface)
{
    if (surface->pixels) {
        sw_budget_free(client, surface->pixels, sw_surface_size(surface));
        surface->pixels = NULL;
    }
}

void sw_image_set_tiling(sw_client *client, sw_image *image, sw_tiling tiling)
{
    if (image->tiling.list) {
        sw_budget_give(client, image->tiling.list->size);
        sw_content_release(image->tiling.list);
    }
    image->tiling = tiling;
}

bool sw_images_define(sw_client *client, uint32_t number, sw_surface surface, bool can_be_target)
{
    sw_media *media = sw_media_get(client);
    sw_image *image = media ? sw_slots_claim(&media->images, sizeof *image, number, client) : NULL;
    if (!image) {
        sw_pixels_free(client, &surface);
        return false;
    }
    sw_pixels_free(client, &image->surface);
    image->surface = surface;
    image->can_be_target = can_be_target;
    sw_image_set_tiling(client, image,
                        (sw_tiling){.count = 1,
                                    .width = (uint16_t)surface.width,
                                    .height = (uint16_t)surface.height});
    if (media->target == number && !can_be_target) {
        media->has_target = false;
    }
    return true;
}

void sw_images_clear(sw_client *client)
{
    sw_media *media = client->media;
    sw_image *images = media->images.items;
    for (uint32_t i = 0; i < media->images.count; i++) {
        sw_pixels_free(client, &images[i].surface);
        sw_image_set_tiling(client, &images[i], (sw_tiling){0});
    }
    sw_slots_clear(&media->images, sizeof *images, client);
    media->has_target = false;
}

uint32_t sw_media_unseen_tiles(const sw_client *client, uint32_t image)
{
    const sw_image *found = client->profile->draws ? NULL : sw_images_find(client, image);
    return found ? found->tiling.count : 0;
}

static sw_surface screen_of(const sw_client *client)
{
    return (sw_surface){client->media ? client->media->screen : NULL,
                        sw_feature(client, SW_FV_SCREEN_WIDTH),
                        sw_feature(client, SW_FV_SCREEN_HEIGHT)};
}

bool sw_canvas_get(sw_client *client, sw_surface *canvas)
{
    sw_media *media = sw_media_get(client);
    if (!media) {
        return false;
    }
    if (media->has_target) {
        *canvas = sw_images_find(client, media->target)->surface;
        return true;
    }
    *canvas = screen_of(client);
    if (!canvas->pixels && sw_pixels_alloc(client, canvas) && canvas->pixels) {
        sw_surface_fill(canvas, whole(canvas), 0);
        media->screen = canvas->pixels;
    }
    return !sw_client_ended(client);
}

void sw_screen_clear(sw_client *client)
{
    sw_surface screen = screen_of(client);
    sw_pixels_free(client, &screen);
    client->media->screen = NULL;
}

bool sw_client_screenshot(const sw_client *client, sw_buffer *png, sw_error *error)
{
    sw_surface screen = screen_of(client);
    uint64_t count = sw_area_pixels(whole(&screen));
    if (!client->profile->draws || count == 0) {
        return sw_fail(error, "this client %s", count ? "keeps no pixels" : "has no screen");
    }
    if (screen.pixels) {
        return sw_png_encode(screen.pixels, screen.width, screen.height, png, error);
    }
    if (count <= client->profile->budget.memory_bytes / sizeof *screen.pixels) {
        screen.pixels = malloc(sw_surface_size(&screen));
    }
    if (!screen.pixels) {
        return sw_fail(error, "a screen of %u by %u pixels does not fit in the client's memory",
                       screen.width, screen.height);
    }
    sw_surface_fill(&screen, whole(&screen), 0);
    bool ok = sw_png_encode(screen.pixels, screen.width, screen.height, png, error);
    free(screen.pixels);
    return ok;
}
