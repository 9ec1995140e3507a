#include "core/media/png.h"

#include "core/wire.h"

#include <png.h>
#include <stdlib.h>

enum { OPAQUE = 0xFF, PIXEL_SIZE = 4 };

/* libpng would otherwise print to standard error. */
static void on_error(png_structp png, png_const_charp message)
{
    sw_error_set(png_get_error_ptr(png), "cannot make a PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void write_bytes(png_structp png, png_bytep bytes, size_t size)
{
    sw_buffer *out = png_get_io_ptr(png);
    sw_buffer_append(out, bytes, size);
    if (out->failed) {
        png_error(png, "out of memory");
    }
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static bool all_opaque(const uint32_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (pixels[i] >> 24 != OPAQUE) {
            return false;
        }
    }
    return true;
}

static void write_image(png_structp png, png_infop info, const uint32_t *pixels, uint32_t width,
                        uint32_t height, uint8_t *row)
{
    bool opaque = all_opaque(pixels, (size_t)width * height);
    png_set_IHDR(png, info, width, height, 8, opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    if (opaque) {
        png_set_filler(png, 0, PNG_FILLER_BEFORE);
    } else {
        png_set_swap_alpha(png);
    }
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            sw_wire_put(row + PIXEL_SIZE * x, PIXEL_SIZE, SW_BIG_ENDIAN, pixels[y * width + x]);
        }
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool try_write(png_structp png, png_infop info, const uint32_t *pixels, uint32_t width,
                      uint32_t height, uint8_t *row)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    write_image(png, info, pixels, width, height, row);
    return true;
}

bool sw_png_encode(const uint32_t *pixels, uint32_t width, uint32_t height, sw_buffer *out,
                   sw_error *error)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    uint8_t *row = calloc((size_t)width + 1, PIXEL_SIZE);
    png_set_write_fn(png, out, write_bytes, flush_nothing);
    bool ok = info && row ? try_write(png, info, pixels, width, height, row)
                          : sw_fail(error, "cannot make a PNG: out of memory");
    png_destroy_write_struct(&png, &info);
    free(row);
    return ok;
}
