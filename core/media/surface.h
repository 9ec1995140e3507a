/* Drawing on runs of 0xAARRGGBB pixels. A surface that is drawn on is opaque, and stays so. */
#ifndef SW_MEDIA_SURFACE_H
#define SW_MEDIA_SURFACE_H

#include <stddef.h>
#include <stdint.h>

#define SW_OPAQUE 0xFF000000U

typedef struct {
    uint32_t *pixels;
    uint32_t width;
    uint32_t height;
} sw_surface;

/* `right` and `bottom` are exclusive. The numbers are wide so that no sum of registers wraps. */
typedef struct {
    int64_t left, top, right, bottom;
} sw_area;

static inline size_t sw_surface_size(const sw_surface *surface)
{
    return (size_t)surface->width * surface->height * sizeof *surface->pixels;
}

static inline sw_area sw_area_at(int64_t x, int64_t y, int64_t width, int64_t height)
{
    return (sw_area){x, y, x + width, y + height};
}

/* What two areas have in common; all zero if that is nothing. */
sw_area sw_area_clip(sw_area area, sw_area clip);
uint64_t sw_area_pixels(sw_area area);

/* Both take an area that lies within the surface. */
void sw_surface_fill(const sw_surface *surface, sw_area area, uint32_t colour);

/* Blends in the part of `source` that starts at `x`, `y`. The two may be the same surface. */
void sw_surface_draw(const sw_surface *surface, sw_area area, const sw_surface *source, int64_t x,
                     int64_t y);

#endif
