#include "reports/json_bytes.h"

#include "core/text.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

/* U+EF80 to U+EFFF are EE BE 80 to EE BF BF. */
enum { STAND_IN_LEAD = 0xEE, STAND_IN_SECOND = 0xBE, STAND_IN_SIZE = 3 };

static bool is_stand_in(const uint8_t *at)
{
    return at[0] == STAND_IN_LEAD && (at[1] & ~1) == STAND_IN_SECOND && (at[2] & 0xC0) == 0x80;
}

json_t *json_bytes_encode(const char *bytes)
{
    if (bytes == NULL) {
        return json_null();
    }
    sw_buffer out = {0};
    const uint8_t *end = (const uint8_t *)bytes + strlen(bytes);
    for (const uint8_t *at = (const uint8_t *)bytes; at < end;) {
        uint32_t code = 0;
        size_t size = is_stand_in(at) ? 0 : sw_text_read_utf8(at, (size_t)(end - at), &code);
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
