#include "core/client/state.h"

enum { MEMORY_BUDGET_BYTES = 64 << 20, TURN_WORK_BUDGET = 100000000 };

static const struct {
    sw_name feature;
    uint32_t value;
} built_in[] = {
    {SW_FV_HAS_PC_KEYBOARD, 1},
    {SW_FV_HAS_MOUSE, 1},
    {SW_FV_HAS_SIMPLE_JOYSTICK, 1},
    {SW_FV_HAS_SCREEN, 1},
    {SW_FV_HAS_EU, 1},
    {SW_FV_HAS_ENCRYPTION, 1},
    {SW_FV_HAS_SOUND, 1},
    {SW_FV_HAS_DEBUG_OUTPUT, 1},
    {SW_FV_HAS_GZIP, 1},
    {SW_FV_SCREEN_BPP, 32},
    {SW_FV_MOUSE_BUTTONS, 1},
    {SW_FV_KEYBOARD_KEYS, 104},
    {SW_FV_ALPHA_BLEND, 3},
    {SW_FV_SCREEN_HEIGHT, 240},
    {SW_FV_SCREEN_WIDTH, 320},
    {SW_FV_MAX_PACKET_SIZE, SW_MAX_PACKET_SIZE},
    {SW_FV_IMAGE_SLOTS, 256},
    {SW_FV_SOUND_SLOTS, 64},
    {SW_FV_MAX_IMAGE_WIDTH, 2048},
    {SW_FV_DATA_SIZE, 4096},
    {SW_FV_PROGRAM_SIZE, SW_DEFAULT_PROGRAM_SIZE},
    {SW_FV_RESOURCE_SIZE, 8192},
    {SW_FV_MEMORY_SIZE, 32768},
    {SW_FV_STACK_SIZE, SW_DEFAULT_STACK_SIZE},
};

void sw_profile_init(sw_profile *profile, const sw_constants *constants)
{
    *profile = (sw_profile){
        .features = {.order = SW_LITTLE_ENDIAN, .version = SW_VERSION},
        .budget = {.memory_bytes = MEMORY_BUDGET_BYTES, .turn_work = TURN_WORK_BUDGET},
    };
    sw_features *features = &profile->features;
    for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++) {
        sw_features_set(features, built_in[i].feature, built_in[i].value);
    }
    sw_features_add_format(features, SW_FV_SOUND_FORMATS, constants->value[SW_RTYPE_WAV]);
    sw_features_add_format(features, SW_FV_IMAGE_FORMATS, constants->value[SW_RTYPE_PNG]);
}
