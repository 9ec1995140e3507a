#include "core/media/tiling.h"

static bool is_within(uint32_t length, uint32_t limit)
{
    return length > 0 && length <= limit;
}

bool sw_tiling_fits(const sw_surface *image, uint32_t width, uint32_t height, uint32_t count)
{
    return is_within(width, image->width) && is_within(height, image->height) &&
           count <= (image->width / width) * (image->height / height);
}

bool sw_tiling_place(const sw_surface *image, const uint32_t *widths, uint32_t height,
                     uint32_t count, sw_tile *tiles)
{
    if (!is_within(height, image->height)) {
        return false;
    }
    uint32_t x = 0;
    uint32_t y = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (widths[i] > image->width - x) {
            x = 0;
            y += height;
        }
        if (widths[i] > image->width || y + height > image->height) {
            return false;
        }
        tiles[i] = (sw_tile){(uint16_t)x, (uint16_t)y, (uint16_t)widths[i]};
        x += widths[i];
    }
    return true;
}

sw_area sw_tiling_area(const sw_tiling *tiling, const sw_surface *image, uint32_t tile)
{
    if (tiling->list) {
        const sw_tile *place = &((const sw_tile *)tiling->list->bytes)[tile];
        return sw_area_at(place->x, place->y, place->width, tiling->height);
    }
    uint32_t columns = image->width / tiling->width;
    uint32_t row = tile / columns;
    return sw_area_at(tile % columns * tiling->width, row * tiling->height, tiling->width,
                      tiling->height);
}
