#define ZLIB_CONST
#include "conformance/script/content.h"

#include "conformance/script/action.h"
#include "conformance/script/sequence.h"
#include "core/media/png.h"
#include "support/alloc.h"
#include "support/random.h"

#include <nettle/base16.h>
#include <nettle/md5.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { UNIQUE_NAME_LENGTH = 12, RSA_BITS = 1024, RSA_SEED = 1, SAMPLE_RATE = 8000 };

static void append_random(scope *names, const json_t *where, uint32_t count, sw_buffer *out)
{
    scope_spend(names, where, count);
    for (uint32_t i = 0; i < count && !names->stopped; i++) {
        sw_wire_append(out, 1, SW_BIG_ENDIAN, (uint32_t)random_next(&names->shop->random));
    }
}

static const sw_buffer *find_blob(scope *names, const json_t *value, const char *key)
{
    static const sw_buffer none = {0};
    const char *name = scope_get_text(names, value, key);
    for (size_t i = 0; name != NULL && i < names->blob_count; i++) {
        if (strcmp(names->blobs[i].name, name) == 0) {
            scope_spend(names, value, names->blobs[i].bytes.size / 8);
            return &names->blobs[i].bytes;
        }
    }
    scope_fail(names, value, "no blob named %s comes before this", name != NULL ? name : "");
    return &none;
}

static void make_text(scope *names, const json_t *value, sw_buffer *out)
{
    const char *text = scope_get_text(names, value, "text");
    if (text != NULL) {
        sw_buffer_append(out, text, strlen(text) + 1);
    }
}

static void make_hex(scope *names, const json_t *value, sw_buffer *out)
{
    const char *text = scope_get_text(names, value, "hex");
    struct base16_decode_ctx decoder;
    base16_decode_init(&decoder);
    int made = 0;
    for (; text != NULL && *text != '\0' && made >= 0; text++) {
        uint8_t byte = 0;
        made = base16_decode_single(&decoder, &byte, *text);
        sw_buffer_append(out, &byte, made > 0 ? 1 : 0);
    }
    if (made < 0 || !base16_decode_final(&decoder)) {
        scope_fail(names, value, "\"hex\" must be pairs of hexadecimal digits");
    }
}

static void make_slice(scope *names, const json_t *value, sw_buffer *out)
{
    const sw_buffer *whole = find_blob(names, value, "blob");
    uint32_t skip = scope_get_number(names, value, "skip", 0);
    uint32_t count = scope_get_number(names, value, "count", (uint32_t)whole->size - skip);
    if (skip > whole->size || count > whole->size - skip) {
        scope_fail(names, value, "the blob has only %zu bytes", whole->size);
        return;
    }
    sw_buffer_append(out, sw_buffer_text(whole) + skip, count);
}

static void make_random(scope *names, const json_t *value, sw_buffer *out)
{
    append_random(names, value, scope_need_number(names, value, "random"), out);
}

static void make_md5(scope *names, const json_t *value, sw_buffer *out)
{
    const sw_buffer *content = find_blob(names, value, "md5");
    uint8_t sum[MD5_DIGEST_SIZE];
    struct md5_ctx md5;
    md5_init(&md5);
    md5_update(&md5, content->size, (const uint8_t *)sw_buffer_text(content));
    md5_digest(&md5, sizeof sum, sum);
    sw_buffer_append(out, sum, sizeof sum);
}

static void make_unique_hash(scope *names, const json_t *value, sw_buffer *out)
{
    append_random(names, value, SW_HASH_SIZE, out);
}

static void make_unique_name(scope *names, const json_t *value, sw_buffer *out)
{
    (void)value;
    char name[UNIQUE_NAME_LENGTH + 1] = "";
    for (size_t i = 0; i < UNIQUE_NAME_LENGTH; i++) {
        name[i] = (char)('a' + random_below(&names->shop->random, 'z' - 'a' + 1));
    }
    sw_buffer_append(out, name, sizeof name);
}

static void make_gzip(scope *names, const json_t *value, sw_buffer *out)
{
    enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8 };
    sw_buffer plain = {0};
    sequence_read_bytes(names, json_object_get(value, "gzip"), &plain);
    z_stream stream = {.next_in = plain.data, .avail_in = (uInt)plain.size};
    gz_header header = {.time = (uint32_t)random_next(&names->shop->random)};
    deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER, MEMORY_LEVEL,
                 Z_DEFAULT_STRATEGY);
    deflateSetHeader(&stream, &header);
    size_t start = out->size;
    stream.avail_out = (uInt)deflateBound(&stream, plain.size);
    stream.next_out = sw_buffer_extend(out, stream.avail_out);
    if (deflate(&stream, Z_FINISH) != Z_STREAM_END) {
        scope_fail(names, value, "out of memory");
    }
    sw_buffer_truncate(out, start + stream.total_out);
    deflateEnd(&stream);
    sw_buffer_free(&plain);
}

static void make_png(scope *names, const json_t *value, sw_buffer *out)
{
    enum { RANDOM_PIXELS = 4 };
    const json_t *size = scope_get_list(names, value, "png");
    if (json_array_size(size) != 2) {
        scope_fail(names, value, "\"png\" takes a width and a height");
    }
    uint32_t width = scope_number(names, json_array_get(size, 0));
    uint32_t height = scope_number(names, json_array_get(size, 1));
    if (!scope_spend(names, value, (uint64_t)width * height)) {
        return;
    }
    size_t count = (size_t)width * height;
    uint32_t *pixels = alloc_array(count, sizeof *pixels);
    for (size_t i = 0; i < count; i++) {
        pixels[i] =
            0xFF000000 | (i < RANDOM_PIXELS ? (uint32_t)random_next(&names->shop->random) : 0);
    }
    sw_error error;
    if (!sw_png_encode(pixels, width, height, out, &error)) {
        scope_fail(names, value, "%s", error.message);
    }
    free(pixels);
}

static void make_wav(scope *names, const json_t *value, sw_buffer *out)
{
    enum { HEADER_AFTER_SIZE = 36, FORMAT_SIZE = 16, PCM = 1, MONO = 1, SAMPLE_SIZE = 2 };
    uint32_t samples = scope_need_number(names, value, "wav");
    uint32_t size = scope_spend(names, value, samples) ? samples * SAMPLE_SIZE : 0;
    sw_buffer_puts(out, "RIFF");
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, HEADER_AFTER_SIZE + size);
    sw_buffer_puts(out, "WAVEfmt ");
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, FORMAT_SIZE);
    sw_wire_append(out, 2, SW_LITTLE_ENDIAN, PCM);
    sw_wire_append(out, 2, SW_LITTLE_ENDIAN, MONO);
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, SAMPLE_RATE);
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, SAMPLE_RATE * SAMPLE_SIZE);
    sw_wire_append(out, 2, SW_LITTLE_ENDIAN, SAMPLE_SIZE);
    sw_wire_append(out, 2, SW_LITTLE_ENDIAN, SAMPLE_SIZE * 8);
    sw_buffer_puts(out, "data");
    sw_wire_append(out, 4, SW_LITTLE_ENDIAN, size);
    append_random(names, value, size, out);
}

static void make_package(scope *names, const json_t *value, sw_buffer *out)
{
    action_write_package(names, scope_get_list(names, value, "package"), out);
}

sw_cipher *content_rsa_session(sw_buffer *der)
{
    return sw_cipher_new_rsa_server(RSA_BITS, RSA_SEED, der);
}

static void make_rsa_key(scope *names, const json_t *value, sw_buffer *out)
{
    enum { COST_IN_ELEMENTS = 100000 };
    if (scope_spend(names, value, COST_IN_ELEMENTS)) {
        sw_cipher_free(content_rsa_session(out));
    }
}

bool content_make(scope *names, const json_t *value, sw_buffer *out)
{
    static const struct {
        const char *keys[4];
        void (*make)(scope *names, const json_t *value, sw_buffer *out);
    } forms[] = {
        {{"text"}, make_text},
        {{"hex"}, make_hex},
        {{"blob", "skip", "count"}, make_slice},
        {{"random"}, make_random},
        {{"md5"}, make_md5},
        {{"unique_hash"}, make_unique_hash},
        {{"unique_name"}, make_unique_name},
        {{"gzip"}, make_gzip},
        {{"png"}, make_png},
        {{"wav"}, make_wav},
        {{"package"}, make_package},
        {{"rsa_key"}, make_rsa_key},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        if (json_object_get(value, forms[i].keys[0]) != NULL) {
            if (scope_check_keys(names, value, forms[i].keys)) {
                forms[i].make(names, value, out);
            }
            return true;
        }
    }
    return false;
}
