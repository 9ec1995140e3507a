/* The native functions that draw. */
#include "core/client/media_image.h"

#define THE_SCREEN UINT32_MAX

static int64_t io_signed(const sw_client *client, sw_name name)
{
    return (int32_t)sw_io_get(client, name);
}

static int64_t divided(const sw_client *client, uint32_t position, sw_name divider)
{
    int64_t by = io_signed(client, divider);
    return (int32_t)position / (by ? by : 1);
}

static sw_area place(const sw_client *client, uint32_t x, uint32_t y, int64_t width, int64_t height)
{
    return sw_area_at(divided(client, x, SW_IO_XDIVIDER), divided(client, y, SW_IO_YDIVIDER), width,
                      height);
}

/* Cuts an area down to the canvas, and pays for its pixels. */
static bool prepare(sw_client *client, sw_surface *canvas, sw_area *area)
{
    if (!sw_canvas_get(client, canvas)) {
        return false;
    }
    *area = sw_area_clip(*area, sw_area_at(0, 0, canvas->width, canvas->height));
    return sw_budget_work(client, sw_area_pixels(*area));
}

/* The specification gives the clip registers for image rendering, so they do not apply here. */
void sw_native_clear_area(sw_client *client)
{
    if (!client->profile->draws) {
        return;
    }
    const uint32_t *r = client->registers;
    sw_area area = place(client, r[0], r[1], (int32_t)r[2], (int32_t)r[3]);
    sw_surface canvas;
    if (prepare(client, &canvas, &area)) {
        sw_surface_fill(&canvas, area, r[4]);
    }
}

static void draw_tile(sw_client *client, const sw_image *image, uint32_t tile, uint32_t x,
                      uint32_t y)
{
    sw_area from = sw_tiling_area(&image->tiling, &image->surface, tile);
    sw_area to = place(client, x, y, from.right - from.left, from.bottom - from.top);
    sw_area shown = sw_area_clip(
        to, (sw_area){io_signed(client, SW_IO_CLIPX0), io_signed(client, SW_IO_CLIPY0),
                      io_signed(client, SW_IO_CLIPX1), io_signed(client, SW_IO_CLIPY1)});
    sw_surface canvas;
    if (prepare(client, &canvas, &shown)) {
        sw_surface_draw(&canvas, shown, &image->surface, from.left + shown.left - to.left,
                        from.top + shown.top - to.top);
    }
}

void sw_native_render_image(sw_client *client)
{
    uint32_t *r = client->registers;
    const sw_image *image = sw_images_find(client, r[0]);
    if (!image || r[1] >= image->tiling.count) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    r[0] = sw_tiling_width(&image->tiling, r[1]);
    if (client->profile->draws) {
        draw_tile(client, image, r[1], r[2], r[3]);
    }
}

void sw_native_set_render_target(sw_client *client)
{
    uint32_t number = client->registers[0];
    const sw_image *image = sw_images_find(client, number);
    if (number != THE_SCREEN && !(image && image->can_be_target)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    } else if (client->media) {
        client->media->has_target = number != THE_SCREEN;
        client->media->target = number;
    }
}
