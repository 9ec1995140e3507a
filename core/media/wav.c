#include "core/media/wav.h"

#include "core/wire.h"

#include <string.h>

enum { FORM_AT = 8, FIRST_CHUNK_AT = 12, CHUNK_HEADER_SIZE = 8 };
enum { CHANNELS_AT = 2, FREQUENCY_AT = 4, FRAME_SIZE_AT = 12, BITS_AT = 14, FORMAT_SIZE = 16 };
enum { INTEGER_SAMPLES = 1, FLOAT_SAMPLES = 3, EXTENSIBLE = 0xFFFE };

/* A program that writes to a pipe cannot go back to fill in a size. */
#define UNKNOWN_SIZE UINT32_MAX

static uint32_t field(const uint8_t *bytes, size_t width)
{
    return sw_wire_get(bytes, width, SW_LITTLE_ENDIAN);
}

static bool measure_samples(const uint8_t *format, size_t size, sw_sound_shape *shape)
{
    uint32_t encoding = field(format, 2);
    uint32_t frame_size = field(format + CHANNELS_AT, 2) * ((field(format + BITS_AT, 2) + 7) / 8);
    if ((encoding != INTEGER_SAMPLES && encoding != FLOAT_SAMPLES && encoding != EXTENSIBLE) ||
        frame_size == 0 || frame_size != field(format + FRAME_SIZE_AT, 2)) {
        return false;
    }
    *shape = (sw_sound_shape){field(format + FREQUENCY_AT, 4), (uint32_t)(size / frame_size)};
    return shape->frequency > 0;
}

bool sw_wav_measure(const uint8_t *file, size_t size, sw_sound_shape *shape)
{
    if (size < FIRST_CHUNK_AT || memcmp(file, "RIFF", 4) != 0 ||
        memcmp(file + FORM_AT, "WAVE", 4) != 0) {
        return false;
    }
    const uint8_t *format = NULL;
    for (size_t at = FIRST_CHUNK_AT; at + CHUNK_HEADER_SIZE <= size;) {
        const uint8_t *chunk = file + at;
        size_t left = size - at - CHUNK_HEADER_SIZE;
        size_t length = field(chunk + 4, 4) == UNKNOWN_SIZE ? left : field(chunk + 4, 4);
        if (length > left) {
            return false;
        }
        if (memcmp(chunk, "data", 4) == 0) {
            return format && measure_samples(format, length, shape);
        }
        if (memcmp(chunk, "fmt ", 4) == 0 && length >= FORMAT_SIZE) {
            format = chunk + CHUNK_HEADER_SIZE;
        }
        at += CHUNK_HEADER_SIZE + length + length % 2;
    }
    return false;
}
