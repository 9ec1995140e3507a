/* The native functions that define images and their tiles. */
#include "core/client/media_image.h"
#include "core/client/media_resource.h"
#include "core/client/world.h"
#include "core/media/png.h"

enum { UNSTATED_IMAGE_WIDTH = 4096, PALETTE_COLOURS = 256, PIXEL_SIZE = 4, HALF_ALPHA = 0x80 };
enum { PNG_FILE_WORK = 4, PNG_PIXEL_WORK = 2, PNG_START_WORK = 2000 };

/* The values of FV_ALPHA_BLEND. */
enum { NO_ALPHA, ONE_BIT_ALPHA, REAL_ALPHA };

static bool has_legal_size(const sw_client *client, const sw_surface *surface)
{
    uint32_t limit = sw_feature_or(client, SW_FV_MAX_IMAGE_WIDTH, UNSTATED_IMAGE_WIDTH);
    limit = limit < UINT16_MAX ? limit : UINT16_MAX;
    return surface->width > 0 && surface->width <= limit && surface->height > 0 &&
           surface->height <= limit;
}

/* Leaves as much of the alpha channel as the device would use. */
static void limit_alpha(const sw_client *client, const sw_surface *surface, bool wanted)
{
    uint32_t blend = wanted ? sw_media_limit(client, SW_FV_ALPHA_BLEND, REAL_ALPHA) : NO_ALPHA;
    size_t count = blend < REAL_ALPHA ? (size_t)surface->width * surface->height : 0;
    for (uint32_t *pixel = surface->pixels; count > 0; pixel++, count--) {
        *pixel = blend == NO_ALPHA || *pixel >> 24 >= HALF_ALPHA ? *pixel | SW_OPAQUE : 0;
    }
}

static bool read_colours(sw_client *client, uint32_t address, uint32_t *colours, size_t count)
{
    if (!sw_memory_read_bytes(client, address, (uint8_t *)colours, count * PIXEL_SIZE)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        colours[i] = sw_wire_get((const uint8_t *)&colours[i], PIXEL_SIZE, sw_client_order(client));
    }
    return true;
}

static bool read_pixels(sw_client *client, const sw_surface *surface, uint32_t address,
                        uint32_t palette_address)
{
    size_t count = (size_t)surface->width * surface->height;
    if (!palette_address) {
        return read_colours(client, address, surface->pixels, count);
    }
    uint32_t palette[PALETTE_COLOURS];
    uint8_t *indexes = (uint8_t *)surface->pixels;
    if (!read_colours(client, palette_address, palette, PALETTE_COLOURS) ||
        !sw_memory_read_bytes(client, address, indexes, count)) {
        return false;
    }
    /* From the end, since each pixel grows over the indexes after it. */
    while (count-- > 0) {
        surface->pixels[count] = palette[indexes[count]];
    }
    return true;
}

void sw_native_create_image(sw_client *client)
{
    const uint32_t *r = client->registers;
    uint32_t address = r[1];
    uint32_t palette = r[2];
    sw_surface surface = {NULL, r[3], r[4]};
    bool can_be_target = r[5] & sw_constant(client, SW_IMG_RENDERTARGET);
    if (!sw_media_check_slot(client, SW_FV_IMAGE_SLOTS, r[0])) {
        return;
    }
    if (!has_legal_size(client, &surface)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    uint64_t size = (uint64_t)surface.width * surface.height * (palette ? 1 : PIXEL_SIZE);
    if (!sw_memory_check_bytes(client, address, size, SW_READ) ||
        (palette &&
         !sw_memory_check_bytes(client, palette, PALETTE_COLOURS * PIXEL_SIZE, SW_READ)) ||
        !sw_pixels_alloc(client, &surface)) {
        return;
    }
    if (surface.pixels) {
        if (!read_pixels(client, &surface, address, palette)) {
            sw_pixels_free(client, &surface);
            return;
        }
        limit_alpha(client, &surface, !can_be_target && r[5] & sw_constant(client, SW_IMG_ALPHA));
    }
    sw_images_define(client, r[0], surface, can_be_target);
}

/* Decodes a file if its pixels are wanted, or if no client of this world has checked it yet. */
static bool decode(sw_client *client, sw_content *file, sw_surface *surface)
{
    if (file->facts.png == SW_DAMAGED ||
        (file->facts.png == SW_INTACT && !client->profile->draws)) {
        return true;
    }
    uint64_t work = PNG_START_WORK + (uint64_t)file->size * PNG_FILE_WORK +
                    (uint64_t)surface->width * surface->height * PNG_PIXEL_WORK;
    if (!sw_budget_work(client, work) || !sw_pixels_alloc(client, surface)) {
        return false;
    }
    file->facts.png =
        sw_png_decode(file->bytes, file->size, surface->pixels) ? SW_INTACT : SW_DAMAGED;
    return true;
}

/* A result code, or SW_NO_NAME if the client ended. */
static sw_name define_from_file(sw_client *client, uint32_t number, const sw_entry *entry)
{
    sw_content *file = entry->content;
    sw_surface surface = {0};
    if (!sw_media_accepts(client, entry, SW_FV_IMAGE_FORMATS, SW_RTYPE_PNG) ||
        !sw_png_measure(file->bytes, file->size, &surface.width, &surface.height) ||
        !has_legal_size(client, &surface)) {
        return SW_RC_ERROR;
    }
    if (!decode(client, file, &surface)) {
        return SW_NO_NAME;
    }
    if (file->facts.png == SW_DAMAGED) {
        sw_pixels_free(client, &surface);
        return SW_RC_ERROR;
    }
    if (surface.pixels) {
        limit_alpha(client, &surface, true);
    }
    return sw_images_define(client, number, surface, false) ? SW_RC_SUCCESS : SW_NO_NAME;
}

/* IMG_LAZY allows a delay but does not ask for one, so it is ignored. */
void sw_native_create_image_fr(sw_client *client)
{
    const uint32_t *r = client->registers;
    uint32_t number = r[0];
    sw_entry *entry = NULL;
    if (!sw_media_check_slot(client, SW_FV_IMAGE_SLOTS, number) ||
        !sw_resources_look_up(client, r[1], r[2], &entry)) {
        return;
    }
    sw_name code = entry ? define_from_file(client, number, entry) : SW_RC_ERR_RES_NOT_FOUND;
    if (code != SW_NO_NAME) {
        sw_event_result(client, SW_CALL_CREATE_IMAGE_FR, code, number);
    }
}

static void define_listed_tiles(sw_client *client, sw_image *image, const uint32_t *widths,
                                uint32_t height, uint32_t count)
{
    sw_content *list = sw_content_new(count * sizeof(sw_tile));
    if (!list) {
        sw_budget_out_of_memory(client);
    } else if (!sw_tiling_place(&image->surface, widths, height, count, (sw_tile *)list->bytes)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    } else if (sw_budget_take(client, list->size)) {
        sw_content_share(&list, client->world->contents);
        sw_image_set_tiling(client, image,
                            (sw_tiling){.count = count, .height = (uint16_t)height, .list = list});
        return;
    }
    sw_content_release(list);
}

static void define_varying_tiles(sw_client *client, sw_image *image, uint32_t address,
                                 uint32_t height, uint32_t count)
{
    if (!sw_memory_check(client, address, count, SW_READ) ||
        !sw_budget_work(client, (uint64_t)count * sizeof(sw_tile))) {
        return;
    }
    size_t size = ((size_t)count + 1) * sizeof(uint32_t);
    uint32_t *widths = sw_budget_alloc(client, size);
    if (!widths) {
        return;
    }
    if (sw_memory_read(client, address, widths, count)) {
        define_listed_tiles(client, image, widths, height, count);
    }
    sw_budget_free(client, widths, size);
}

void sw_native_define_image_tiling(sw_client *client)
{
    const uint32_t *r = client->registers;
    sw_image *image = sw_images_find(client, r[0]);
    if (image && r[4] & sw_constant(client, SW_TS_WIDTHPTR)) {
        define_varying_tiles(client, image, r[1], r[2], r[3]);
    } else if (image && sw_tiling_fits(&image->surface, r[1], r[2], r[3])) {
        sw_image_set_tiling(
            client, image,
            (sw_tiling){.count = r[3], .width = (uint16_t)r[1], .height = (uint16_t)r[2]});
    } else {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    }
}
