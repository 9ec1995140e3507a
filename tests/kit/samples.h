/* Small gzip, PNG and WAV files for tests. Each function appends one file. */
#ifndef TESTS_SAMPLES_H
#define TESTS_SAMPLES_H

#include "core/buffer.h"

void sample_gzip(sw_buffer *out, const void *bytes, size_t size);

/* A gzip file that unpacks to this many MiB of zeroes. */
void sample_gzip_bomb(sw_buffer *out, size_t mebibytes);

/* 16-bit mono silence at 8,000 Hz, with the usual 44-byte header. */
void sample_wav(sw_buffer *out, uint32_t samples);

/* A PNG put together chunk by chunk, without libpng. `rows` is the image data before it is packed,
 * with a filter byte on each row. */
typedef struct {
    uint32_t width, height;
    uint8_t depth, colour_type, interlace;
    const char *rows;
    size_t rows_size;
    const char *palette;
    size_t palette_size;
    const char *transparency;
    size_t transparency_size;
} sample_png_parts;

void sample_png(sw_buffer *out, sample_png_parts parts);

#endif
