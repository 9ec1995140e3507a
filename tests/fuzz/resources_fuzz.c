/* The content of a resource as each kind that a client reads, and its file in a folder. */
#include "core/cipher.h"
#include "core/media/gzip.h"
#include "core/media/png.h"
#include "core/media/wav.h"
#include "device/resource_file.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

enum { MAX_UNPACKED = 1 << 18, MAX_SIDE = 256 };

static void check_gzip(const uint8_t *data, size_t size)
{
    uint64_t unpacked = 0;
    if (sw_gzip_measure(data, size, MAX_UNPACKED, &unpacked) && unpacked > 0) {
        size_t length = unpacked - unpacked / 2;
        uint8_t *bytes = malloc(length);
        fuzz_require(sw_gzip_read(data, size, unpacked / 2, bytes, length),
                     "gzip that was measured can be read");
        free(bytes);
    }
}

static void check_png(const uint8_t *data, size_t size)
{
    uint32_t width = 0;
    uint32_t height = 0;
    if (sw_png_measure(data, size, &width, &height) && width <= MAX_SIDE && height <= MAX_SIDE) {
        uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
        fuzz_require(sw_png_decode(data, size, NULL) == sw_png_decode(data, size, pixels),
                     "checking a PNG and decoding it agree");
        free(pixels);
    }
}

static void check_file(const uint8_t *data, size_t size)
{
    sw_buffer file = {0};
    sw_buffer_append(&file, data, size);
    sw_resource resource;
    sw_error error = {0};
    if (fuzz_accepted(resource_file_parse(&file, "=seed", &resource, &error), &error)) {
        fuzz_require(resource_file_content_at(&resource) <= size, "content lies within its file");
    }
    sw_buffer_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_gzip(data, size);
    check_png(data, size);
    check_file(data, size);
    sw_sound_shape shape;
    fuzz_require(!sw_wav_measure(data, size, &shape) || shape.length < size,
                 "a sound is no longer than its file");
    sw_cipher_free(sw_cipher_new_rsa_client(data, size, NULL, NULL));
    return 0;
}
