#include "reports/json_bytes.h"

#include "support/alloc.h"

#include <stdlib.h>

/* U+EF80 to U+EFFF are EE BE 80 to EE BF BF. */
enum { STAND_IN_LEAD = 0xEE, STAND_IN_SECOND = 0xBE, STAND_IN_SIZE = 3 };

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static bool is_stand_in(const uint8_t *at)
{
    return at[0] == STAND_IN_LEAD && (at[1] & ~1) == STAND_IN_SECOND && is_continuation(at[2]);
}

/* 0 unless a valid character starts here. */
static size_t character_size(const uint8_t *at)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0xC0 || at[0] >= 0xF8) {
        return at[0] < 0x80 ? 1 : 0;
    }
    size_t size = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    uint32_t code = at[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (!is_continuation(at[i])) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[size] && code <= 0x10FFFF && !surrogate ? size : 0;
}

json_t *json_bytes_encode(const char *bytes)
{
    if (bytes == NULL) {
        return json_null();
    }
    sw_buffer out = {0};
    for (const uint8_t *at = (const uint8_t *)bytes; *at != 0;) {
        size_t size = is_stand_in(at) ? 0 : character_size(at);
        if (size > 0) {
            sw_buffer_append(&out, at, size);
            at += size;
        } else {
            const uint8_t stand_in[STAND_IN_SIZE] = {
                STAND_IN_LEAD, (uint8_t)(STAND_IN_SECOND | (*at >> 6 & 1)), (uint8_t)(*at & 0xBF)};
            sw_buffer_append(&out, stand_in, sizeof stand_in);
            at++;
        }
    }
    char *text = alloc_take(&out);
    json_t *value = json_string_nocheck(text);
    free(text);
    return value;
}

char *json_bytes_decode(const char *text)
{
    if (text == NULL) {
        return NULL;
    }
    sw_buffer out = {0};
    for (const uint8_t *at = (const uint8_t *)text; *at != 0;) {
        bool stands_in = is_stand_in(at);
        uint8_t byte = stands_in ? (uint8_t)(at[2] | (at[1] & 1) << 6) : at[0];
        sw_buffer_append(&out, &byte, 1);
        at += stands_in ? STAND_IN_SIZE : 1;
    }
    return alloc_take(&out);
}
