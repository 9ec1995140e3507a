#include "harness/greeting.h"

#include "core/text.h"

enum { MAGIC_END = SW_HEADER_SIZE + 4, BYTES_SHOWN = 32 };

#define CONSTANTS_ADVICE "if the port has numbers of its own, give them with --const"

static bool has_magic(const sw_buffer *bytes)
{
    const uint8_t *magic = bytes->data + SW_HEADER_SIZE;
    return sw_wire_get(magic, 4, SW_BIG_ENDIAN) == SW_MAGIC ||
           sw_wire_get(magic, 4, SW_LITTLE_ENDIAN) == SW_MAGIC;
}

static void explain_stranger(const sw_buffer *bytes, sw_error *error)
{
    if (bytes->size == 0) {
        sw_error_set(error, "the client connected but sent no FeaturePacket");
        return;
    }
    sw_buffer shown = {0};
    sw_text_escape(bytes->data, bytes->size < BYTES_SHOWN ? bytes->size : BYTES_SHOWN, &shown);
    sw_error_set(
        error,
        "this is not a Swimmer client, or its first packet is not a FeaturePacket with the "
        "magic 0x%08X: it sent \"%s\"",
        SW_MAGIC, sw_buffer_text(&shown));
    sw_buffer_free(&shown);
}

static bool is_debug_packet(const sw_buffer *bytes, const sw_constants *constants)
{
    sw_packet packet;
    return sw_packet_parse(bytes->data, bytes->size, &packet) == SW_FRAME_WHOLE &&
           packet.cmd == constants->value[SW_CMD_DEBUG];
}

greeting greeting_read(const sw_buffer *bytes, const sw_constants *constants, sw_features *features,
                       sw_error *error)
{
    if (bytes->size < MAGIC_END || !has_magic(bytes)) {
        explain_stranger(bytes, error);
        if (bytes->size < MAGIC_END) {
            return GREETING_PARTIAL;
        }
        return is_debug_packet(bytes, constants) ? GREETING_DEBUGGER : GREETING_BAD;
    }
    if (bytes->data[0] != constants->value[SW_CMD_FEATURES]) {
        sw_error_set(error,
                     "wrong constants: the FeaturePacket has CMD 0x%02X, but CMD_FEATURES is "
                     "0x%02X; " CONSTANTS_ADVICE,
                     bytes->data[0], constants->value[SW_CMD_FEATURES]);
        return GREETING_BAD;
    }
    sw_packet packet;
    sw_frame frame = sw_packet_parse(bytes->data, bytes->size, &packet);
    if (frame != SW_FRAME_WHOLE) {
        bool backwards = sw_wire_get(bytes->data + 2, 2, SW_LITTLE_ENDIAN) == bytes->size;
        sw_error_set(error, "%sthe FeaturePacket's SIZE is %u, but %zu bytes came",
                     backwards ? "wrong byte order: SIZE is always big-endian; " : "",
                     sw_wire_get(bytes->data + 2, 2, SW_BIG_ENDIAN), bytes->size);
        return backwards || frame == SW_FRAME_BROKEN ? GREETING_BAD : GREETING_PARTIAL;
    }
    if (!sw_features_decode(features, constants, &packet, error)) {
        sw_error_set(error, "%s; " CONSTANTS_ADVICE, error->message);
        return GREETING_BAD;
    }
    return GREETING_GOOD;
}
