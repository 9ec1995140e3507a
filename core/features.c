#include "core/features.h"

#include <string.h>

enum { FIXED_FIELDS_SIZE = 8 };

static size_t slot(sw_name feature)
{
    return (size_t)(feature - SW_FV_HAS_PC_KEYBOARD);
}

sw_feature_kind sw_feature_kind_of(sw_name feature)
{
    if (feature < SW_FV_SCREEN_BPP) {
        return SW_FEATURE_FLAG;
    }
    return feature < SW_FV_SOUND_FORMATS ? SW_FEATURE_NUMBER : SW_FEATURE_LIST;
}

size_t sw_feature_width(sw_name feature)
{
    if (feature < SW_FV_SCREEN_BPP) {
        return 0;
    }
    if (feature < SW_FV_SCREEN_HEIGHT || feature >= SW_FV_SOUND_FORMATS) {
        return 1;
    }
    return feature < SW_FV_DATA_SIZE ? 2 : 4;
}

bool sw_features_has(const sw_features *features, sw_name feature)
{
    return features->present[slot(feature)];
}

uint32_t sw_features_get(const sw_features *features, sw_name feature)
{
    return features->value[slot(feature)];
}

void sw_features_set(sw_features *features, sw_name feature, uint32_t value)
{
    features->present[slot(feature)] = true;
    features->value[slot(feature)] = sw_feature_kind_of(feature) == SW_FEATURE_FLAG ? 1 : value;
}

void sw_features_remove(sw_features *features, sw_name feature)
{
    features->present[slot(feature)] = false;
    features->value[slot(feature)] = 0;
    if (feature == SW_FV_HAS_MOUSE) {
        sw_features_remove(features, SW_FV_MOUSE_BUTTONS);
    }
    if ((feature == SW_FV_HAS_PC_KEYBOARD || feature == SW_FV_HAS_VIRTUAL_KEYBOARD) &&
        !sw_features_has(features, SW_FV_HAS_PC_KEYBOARD) &&
        !sw_features_has(features, SW_FV_HAS_VIRTUAL_KEYBOARD)) {
        sw_features_remove(features, SW_FV_KEYBOARD_KEYS);
    }
}

static const uint8_t *formats(const sw_features *features, sw_name list)
{
    return list == SW_FV_SOUND_FORMATS ? features->sound_formats : features->image_formats;
}

void sw_features_add_format(sw_features *features, sw_name list, uint32_t type)
{
    uint32_t count = sw_features_get(features, list);
    if (count < SW_MAX_FORMATS) {
        (list == SW_FV_SOUND_FORMATS ? features->sound_formats : features->image_formats)[count] =
            (uint8_t)type;
        sw_features_set(features, list, count + 1);
    }
}

bool sw_features_has_format(const sw_features *features, sw_name list, uint32_t type)
{
    return memchr(formats(features, list), (uint8_t)type, sw_features_get(features, list)) != NULL;
}

void sw_features_encode(const sw_features *features, const sw_constants *constants, sw_buffer *out)
{
    size_t start = sw_packet_begin(out, constants->value[SW_CMD_FEATURES], 0);
    sw_wire_append(out, 4, features->order, SW_MAGIC);
    sw_wire_append(out, 4, features->order, SW_VERSION);
    for (sw_name feature = SW_FV_HAS_PC_KEYBOARD; feature < SW_FV_CUSTOM; feature++) {
        if (!sw_features_has(features, feature)) {
            continue;
        }
        uint32_t value = sw_features_get(features, feature);
        sw_wire_append(out, 1, features->order, constants->value[feature]);
        sw_wire_append(out, sw_feature_width(feature), features->order, value);
        if (sw_feature_kind_of(feature) == SW_FEATURE_LIST) {
            sw_buffer_append(out, formats(features, feature), value);
        }
    }
    sw_packet_end(out, start);
}

/* Reads the feature whose id is at `*at`, and moves past it. */
static bool decode_one(sw_features *features, const sw_constants *constants,
                       const sw_packet *packet, size_t *at, sw_error *error)
{
    uint8_t id = packet->payload[(*at)++];
    sw_name feature = sw_constants_find(constants, SW_GROUP_FEATURE, id);
    if (feature == SW_NO_NAME && id == 0) {
        return true;
    }
    if (feature == SW_NO_NAME && id < constants->value[SW_FV_CUSTOM]) {
        return sw_fail(error, "the FeaturePacket has the unknown feature id 0x%02X", id);
    }
    feature = feature == SW_NO_NAME ? SW_FV_CUSTOM : feature;
    const uint8_t *bytes = packet->payload + *at;
    size_t left = packet->payload_size - *at;
    size_t width = sw_feature_width(feature);
    uint32_t value = width <= left ? sw_wire_get(bytes, width, features->order) : 0;
    size_t listed = sw_feature_kind_of(feature) == SW_FEATURE_LIST ? value : 0;
    if (width + listed > left) {
        return sw_fail(error, "the FeaturePacket ends inside %s", sw_name_text(feature));
    }
    *at += width + listed;
    if (feature != SW_FV_CUSTOM) {
        sw_features_set(features, feature, listed > 0 ? 0 : value);
        for (size_t i = 0; i < listed; i++) {
            sw_features_add_format(features, feature, bytes[width + i]);
        }
    }
    return true;
}

bool sw_features_decode(sw_features *features, const sw_constants *constants,
                        const sw_packet *packet, sw_error *error)
{
    *features = (sw_features){0};
    if (packet->payload_size < FIXED_FIELDS_SIZE) {
        return sw_fail(error, "the FeaturePacket is too short for its magic and version");
    }
    uint32_t magic = sw_packet_word(packet, 0, SW_BIG_ENDIAN);
    features->order = magic == SW_MAGIC ? SW_BIG_ENDIAN : SW_LITTLE_ENDIAN;
    if (sw_packet_word(packet, 0, features->order) != SW_MAGIC) {
        return sw_fail(error,
                       "the FeaturePacket's magic is %08X, which is %08X in neither byte order",
                       magic, SW_MAGIC);
    }
    features->version = sw_packet_word(packet, 1, features->order);
    for (size_t at = FIXED_FIELDS_SIZE; at < packet->payload_size;) {
        if (!decode_one(features, constants, packet, &at, error)) {
            return false;
        }
    }
    return true;
}
