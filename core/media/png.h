/* PNG files. Pixels are 0xAARRGGBB words, row by row, not premultiplied. */
#ifndef SW_MEDIA_PNG_H
#define SW_MEDIA_PNG_H

#include "core/buffer.h"

/* Appends a file, with an alpha channel only if some pixel is not opaque. */
bool sw_png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, sw_buffer *out,
                   sw_error *error);

/* The size that a file claims, at no cost. False if it does not start like a PNG. */
bool sw_png_measure(const uint8_t *file, size_t size, uint32_t *width, uint32_t *height);

/* Decodes the whole file, and says whether it is sound. `pixels` has room for the size that
 * sw_png_measure gave, or is NULL to check the file in the memory of one row. */
bool sw_png_decode(const uint8_t *file, size_t size, uint32_t *pixels);

#endif
