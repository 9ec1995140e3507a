/* What a client can do, and the FeaturePacket that says so. */
#ifndef SW_FEATURES_H
#define SW_FEATURES_H

#include "core/constants.h"
#include "core/wire.h"

enum { SW_FEATURE_COUNT = SW_FV_CUSTOM - SW_FV_HAS_PC_KEYBOARD, SW_MAX_FORMATS = 255 };

/* A zeroed one is a little-endian client with no features. */
typedef struct {
    sw_order order;
    uint32_t version;
    bool present[SW_FEATURE_COUNT];
    uint32_t value[SW_FEATURE_COUNT];
    uint8_t sound_formats[SW_MAX_FORMATS]; /* the low byte of each RTYPE_ number */
    uint8_t image_formats[SW_MAX_FORMATS];
} sw_features;

typedef enum { SW_FEATURE_FLAG, SW_FEATURE_NUMBER, SW_FEATURE_LIST } sw_feature_kind;

/* `feature` is an SW_FV_ name other than SW_FV_CUSTOM, here and below. */
sw_feature_kind sw_feature_kind_of(sw_name feature);

/* The bytes that follow the id: 0 for a flag, 1, 2 or 4 for a number, 1 for a list's length. */
size_t sw_feature_width(sw_name feature);

bool sw_features_has(const sw_features *features, sw_name feature);

/* 1 for a flag, a list's length, and 0 for a feature that is absent. */
uint32_t sw_features_get(const sw_features *features, sw_name feature);
void sw_features_set(sw_features *features, sw_name feature, uint32_t value);

/* The count of buttons goes with the mouse, and that of keys with the last keyboard. */
void sw_features_remove(sw_features *features, sw_name feature);

/* `list` is SW_FV_SOUND_FORMATS or SW_FV_IMAGE_FORMATS, and `type` an RTYPE_ number. */
void sw_features_add_format(sw_features *features, sw_name list, uint32_t type);
bool sw_features_has_format(const sw_features *features, sw_name list, uint32_t type);

/* Appends the FeaturePacket. */
void sw_features_encode(const sw_features *features, const sw_constants *constants, sw_buffer *out);

/* Reads a FeaturePacket's payload. Custom features are skipped. On failure, `features` holds what
 * came before the fault. */
bool sw_features_decode(sw_features *features, const sw_constants *constants,
                        const sw_packet *packet, sw_error *error);

#endif
