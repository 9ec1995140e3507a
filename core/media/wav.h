/* WAV files of uncompressed samples. */
#ifndef SW_MEDIA_WAV_H
#define SW_MEDIA_WAV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t frequency; /* in Hz */
    uint32_t length;    /* samples in each channel */
} sw_sound_shape;

/* False unless the file has a format that makes sense, and then all of its samples. */
bool sw_wav_measure(const uint8_t *file, size_t size, sw_sound_shape *shape);

#endif
