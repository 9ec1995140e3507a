#include "core/media/gzip.h"

#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_ONLY = 16, STEP_SIZE = 16384, MAGIC_0 = 0x1F, MAGIC_1 = 0x8B };

static bool open_stream(z_stream *stream, const uint8_t *file, size_t size)
{
    *stream = (z_stream){.next_in = file, .avail_in = (uInt)size};
    return size <= UINT_MAX && inflateInit2(stream, GZIP_ONLY + MAX_WBITS) == Z_OK;
}

/* Unpacks up to `room` bytes, and adds their number to `position`. Z_STREAM_END is the end of the
 * last member. As in gzip itself, other bytes may follow that. */
static int step(z_stream *stream, uint8_t *out, uint64_t room, uint64_t *position)
{
    stream->next_out = out;
    stream->avail_out = room < STEP_SIZE ? (uInt)room : STEP_SIZE;
    int status = inflate(stream, Z_NO_FLUSH);
    *position += (uint64_t)(stream->next_out - out);
    if (status == Z_STREAM_END && stream->avail_in >= 2 && stream->next_in[0] == MAGIC_0 &&
        stream->next_in[1] == MAGIC_1) {
        return inflateReset(stream);
    }
    return status;
}

bool sw_gzip_measure(const uint8_t *file, size_t size, uint64_t limit, uint64_t *unpacked)
{
    *unpacked = 0;
    z_stream stream;
    if (!open_stream(&stream, file, size)) {
        return false;
    }
    uint8_t discarded[STEP_SIZE];
    int status = Z_OK;
    while (status == Z_OK && *unpacked <= limit) {
        status = step(&stream, discarded, sizeof discarded, unpacked);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END && *unpacked <= limit;
}

bool sw_gzip_read(const uint8_t *file, size_t size, uint64_t offset, uint8_t *out, size_t length)
{
    z_stream stream;
    if (!open_stream(&stream, file, size)) {
        return false;
    }
    uint8_t discarded[STEP_SIZE];
    uint64_t position = 0;
    uint64_t end = offset + length;
    int status = Z_OK;
    while (status == Z_OK && position < end) {
        status = position < offset
                     ? step(&stream, discarded, offset - position, &position)
                     : step(&stream, out + (position - offset), end - position, &position);
    }
    inflateEnd(&stream);
    return position == end;
}
