#include "core/wire.h"

void sw_wire_append(sw_buffer *out, size_t width, sw_order order, uint32_t value)
{
    uint8_t *bytes = sw_buffer_extend(out, width);
    if (bytes != NULL) {
        sw_wire_put(bytes, width, order, value);
    }
}

size_t sw_packet_begin(sw_buffer *out, uint32_t cmd, uint32_t param)
{
    size_t start = out->size;
    const uint8_t header[SW_HEADER_SIZE] = {(uint8_t)cmd, (uint8_t)param};
    sw_buffer_append(out, header, sizeof header);
    return start;
}

bool sw_packet_end(sw_buffer *out, size_t start)
{
    size_t total = out->size - start;
    if (out->failed || total > SW_MAX_PACKET_SIZE) {
        sw_buffer_truncate(out, start);
        return false;
    }
    sw_wire_put(out->data + start + 2, 2, SW_BIG_ENDIAN, (uint32_t)total);
    return true;
}

bool sw_packet_append(sw_buffer *out, uint32_t cmd, uint32_t param, const uint32_t *words,
                      size_t count, sw_order order)
{
    size_t start = sw_packet_begin(out, cmd, param);
    uint8_t *payload = sw_buffer_extend(out, 4 * count);
    for (size_t i = 0; payload != NULL && i < count; i++) {
        sw_wire_put(payload + 4 * i, 4, order, words[i]);
    }
    return sw_packet_end(out, start);
}
