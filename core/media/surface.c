#include "core/media/surface.h"

#include <stdbool.h>

enum { FULL = 0xFF };

sw_area sw_area_clip(sw_area area, sw_area clip)
{
    sw_area common = {area.left > clip.left ? area.left : clip.left,
                      area.top > clip.top ? area.top : clip.top,
                      area.right < clip.right ? area.right : clip.right,
                      area.bottom < clip.bottom ? area.bottom : clip.bottom};
    return common.left < common.right && common.top < common.bottom ? common : (sw_area){0};
}

uint64_t sw_area_pixels(sw_area area)
{
    return (uint64_t)((area.right - area.left) * (area.bottom - area.top));
}

static uint32_t *pixel_at(const sw_surface *surface, int64_t x, int64_t y)
{
    return surface->pixels + y * surface->width + x;
}

void sw_surface_fill(const sw_surface *surface, sw_area area, uint32_t colour)
{
    for (int64_t y = area.top; y < area.bottom; y++) {
        uint32_t *row = pixel_at(surface, 0, y);
        for (int64_t x = area.left; x < area.right; x++) {
            row[x] = colour | SW_OPAQUE;
        }
    }
}

static uint32_t blend(uint32_t under, uint32_t over)
{
    uint32_t alpha = over >> 24;
    if (alpha == FULL || alpha == 0) {
        return alpha ? over : under;
    }
    uint32_t mixed = SW_OPAQUE;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        uint32_t sum = (over >> shift & FULL) * alpha + (under >> shift & FULL) * (FULL - alpha);
        mixed |= (sum + FULL / 2) / FULL << shift;
    }
    return mixed;
}

void sw_surface_draw(const sw_surface *surface, sw_area area, const sw_surface *source, int64_t x,
                     int64_t y)
{
    int64_t width = area.right - area.left;
    int64_t height = area.bottom - area.top;
    /* As in memmove, no pixel may be drawn over before it has been read. */
    bool backwards =
        surface->pixels == source->pixels && (area.top > y || (area.top == y && area.left > x));
    for (int64_t i = 0; i < height; i++) {
        int64_t row = backwards ? height - 1 - i : i;
        uint32_t *to = pixel_at(surface, area.left, area.top + row);
        const uint32_t *from = pixel_at(source, x, y + row);
        for (int64_t j = 0; j < width; j++) {
            int64_t column = backwards ? width - 1 - j : j;
            to[column] = blend(to[column], from[column]);
        }
    }
}
