/* How an image is cut into tiles, left to right and then top to bottom. */
#ifndef SW_MEDIA_TILING_H
#define SW_MEDIA_TILING_H

#include "core/media/content.h"
#include "core/media/surface.h"

/* An image is at most 65,535 pixels each way, since its limit is a 16-bit feature. */
typedef struct {
    uint16_t x, y, width;
} sw_tile;

typedef struct {
    uint32_t count;
    uint16_t width; /* unless there is a list */
    uint16_t height;
    sw_content *list; /* an sw_tile for each, where widths vary; else NULL */
} sw_tiling;

/* Whether `count` tiles of one size fit an image. */
bool sw_tiling_fits(const sw_surface *image, uint32_t width, uint32_t height, uint32_t count);

/* Places tiles of varying widths (O35). False if they do not fit. */
bool sw_tiling_place(const sw_surface *image, const uint32_t *widths, uint32_t height,
                     uint32_t count, sw_tile *tiles);

/* `tile` is below the count, here and in sw_tiling_area. */
static inline uint32_t sw_tiling_width(const sw_tiling *tiling, uint32_t tile)
{
    return tiling->list ? ((const sw_tile *)tiling->list->bytes)[tile].width : tiling->width;
}

sw_area sw_tiling_area(const sw_tiling *tiling, const sw_surface *image, uint32_t tile);

#endif
