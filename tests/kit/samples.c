#include "tests/kit/samples.h"

#include "core/wire.h"

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, WRAPPER_ROOM = 64, MIB = 1 << 20 };

static void pack(sw_buffer *out, const void *bytes, size_t size, int window)
{
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size};
    deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, window, MEMORY_LEVEL, 0);
    stream.avail_out = (uInt)compressBound(size) + WRAPPER_ROOM;
    stream.next_out = sw_buffer_extend(out, stream.avail_out);
    deflate(&stream, Z_FINISH);
    sw_buffer_truncate(out, out->size - stream.avail_out);
    deflateEnd(&stream);
}

void sample_gzip(sw_buffer *out, const void *bytes, size_t size)
{
    pack(out, bytes, size, GZIP_WRAPPER + MAX_WBITS);
}

void sample_gzip_bomb(sw_buffer *out, size_t mebibytes)
{
    static uint8_t zeroes[MIB];
    sw_buffer member = {0};
    sample_gzip(&member, zeroes, sizeof zeroes);
    for (size_t i = 0; i < mebibytes; i++) {
        sw_buffer_append(out, member.data, member.size);
    }
    sw_buffer_free(&member);
}

void sample_wav(sw_buffer *out, uint32_t samples)
{
    static const char format[] = "WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1F\0\0\x80\x3E\0\0\2\0\x10\0data";
    sw_buffer_puts(out, "RIFF");
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, 36 + 2 * samples);
    sw_buffer_append(out, format, sizeof format - 1);
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, 2 * samples);
    for (uint32_t i = 0; i < samples; i++) {
        sw_wire_append(out, 2, SW_LITTLE_ENDIAN, 0);
    }
}

static void append_chunk(sw_buffer *out, const char *name, const void *bytes, size_t size)
{
    sw_wire_append(out, 4, SW_BIG_ENDIAN, (uint32_t)size);
    size_t start = out->size;
    sw_buffer_puts(out, name);
    sw_buffer_append(out, bytes, size);
    sw_wire_append(out, 4, SW_BIG_ENDIAN, (uint32_t)crc32_z(0, out->data + start, 4 + size));
}

void sample_png(sw_buffer *out, sample_png_parts parts)
{
    sw_buffer_puts(out, "\x89PNG\r\n\x1A\n");
    uint8_t header[] = {[8] = parts.depth, parts.colour_type, 0, 0, parts.interlace};
    sw_wire_put(header, 4, SW_BIG_ENDIAN, parts.width);
    sw_wire_put(header + 4, 4, SW_BIG_ENDIAN, parts.height);
    append_chunk(out, "IHDR", header, sizeof header);
    if (parts.palette) {
        append_chunk(out, "PLTE", parts.palette, parts.palette_size);
    }
    if (parts.transparency) {
        append_chunk(out, "tRNS", parts.transparency, parts.transparency_size);
    }
    sw_buffer packed = {0};
    pack(&packed, parts.rows, parts.rows_size, MAX_WBITS);
    append_chunk(out, "IDAT", packed.data, packed.size);
    append_chunk(out, "IEND", "", 0);
    sw_buffer_free(&packed);
}
