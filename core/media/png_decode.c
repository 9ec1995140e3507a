#include "core/media/png.h"

#include "core/wire.h"

#include <png.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { SIGNATURE_SIZE = 8, HEADER_NAME_AT = 12, WIDTH_AT = 16, HEIGHT_AT = 20 };
enum { CHUNK_HEADER_SIZE = 8, CHUNK_FRAME_SIZE = 12, STEP_SIZE = 16384, OPAQUE = 0xFF };

/* 16-bit RGBA, and the filter bytes that interlacing gives one row. */
enum { MAX_PIXEL_SIZE = 8, MAX_ROW_OVERHEAD = 4 };

bool sw_png_measure(const uint8_t *file, size_t size, uint32_t *width, uint32_t *height)
{
    if (size < HEIGHT_AT + 4 || png_sig_cmp(file, 0, SIGNATURE_SIZE) != 0 ||
        memcmp(file + HEADER_NAME_AT, "IHDR", 4) != 0) {
        return false;
    }
    *width = sw_wire_get(file + WIDTH_AT, 4, SW_BIG_ENDIAN);
    *height = sw_wire_get(file + HEIGHT_AT, 4, SW_BIG_ENDIAN);
    return *width > 0 && *height > 0;
}

/* libpng unpacks whatever follows the last row, so a picture of one pixel can hide gigabytes. This
 * looks for that first. */
static bool unpacks_within(const uint8_t *file, size_t size, uint64_t limit)
{
    z_stream stream = {0};
    int status = inflateInit(&stream);
    for (size_t at = SIGNATURE_SIZE; status == Z_OK && size - at >= CHUNK_FRAME_SIZE;) {
        size_t length = sw_wire_get(file + at, 4, SW_BIG_ENDIAN);
        if (length > size - at - CHUNK_FRAME_SIZE) {
            break;
        }
        stream.next_in = file + at + CHUNK_HEADER_SIZE;
        stream.avail_in = memcmp(file + at + 4, "IDAT", 4) == 0 ? (uInt)length : 0;
        while (status == Z_OK && stream.avail_in > 0 && stream.total_out <= limit) {
            uint8_t discarded[STEP_SIZE];
            stream.next_out = discarded;
            stream.avail_out = sizeof discarded;
            status = inflate(&stream, Z_NO_FLUSH);
        }
        at += CHUNK_FRAME_SIZE + length;
    }
    bool within = status == Z_STREAM_END && stream.total_out <= limit;
    inflateEnd(&stream);
    return within;
}

/* libpng would otherwise print to standard error. */
static void on_error(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

typedef struct {
    const uint8_t *next;
    size_t left;
} source;

static void read_bytes(png_structp png, png_bytep bytes, size_t size)
{
    source *from = png_get_io_ptr(png);
    if (size > from->left) {
        png_error(png, "the file ends early");
    }
    memcpy(bytes, from->next, size);
    from->next += size;
    from->left -= size;
}

static void ask_for_rgba(png_structp png)
{
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, OPAQUE, PNG_FILLER_AFTER);
}

static void read_image(png_structp png, png_infop info, uint32_t *pixels)
{
    /* Text and colour profiles are compressed too, and could cost far more than the pixels. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    size_t width = png_get_image_width(png, info);
    size_t height = png_get_image_height(png, info);
    if (pixels) {
        ask_for_rgba(png);
    }
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < height; y++) {
            png_read_row(png, pixels ? (png_bytep)(pixels + y * width) : NULL, NULL);
        }
    }
    png_read_end(png, NULL);
    for (size_t i = 0; pixels && i < width * height; i++) {
        uint32_t rgba = sw_wire_get((const uint8_t *)&pixels[i], 4, SW_BIG_ENDIAN);
        pixels[i] = rgba >> 8 | rgba << 24;
    }
}

static bool try_read(png_structp png, png_infop info, uint32_t *pixels)
{
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    read_image(png, info, pixels);
    return true;
}

bool sw_png_decode(const uint8_t *file, size_t size, uint32_t *pixels)
{
    uint32_t width = 0;
    uint32_t height = 0;
    if (!sw_png_measure(file, size, &width, &height) ||
        !unpacks_within(file, size,
                        ((uint64_t)width * MAX_PIXEL_SIZE + MAX_ROW_OVERHEAD) * height)) {
        return false;
    }
    source from = {file, size};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &from, read_bytes);
    bool ok = info && try_read(png, info, pixels);
    png_destroy_read_struct(&png, &info, NULL);
    return ok;
}
