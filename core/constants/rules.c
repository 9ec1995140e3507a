#include "core/constants/rules.h"

#include "core/wire.h"

enum { FIRST_SPECIAL_KEY = 0x10000 };

uint32_t sw_constants_largest(sw_name name)
{
    switch (sw_name_group(name)) {
    case SW_GROUP_PACKET:
    case SW_GROUP_SENDBACK:
    case SW_GROUP_MEMORY:
    case SW_GROUP_EVENT:
    case SW_GROUP_NATIVE:
    case SW_GROUP_OPCODE:
    case SW_GROUP_FEATURE:
        return UINT8_MAX;
    case SW_GROUP_IO:
        return SW_OFFSET_MASK + 1 - SW_SRAM_WORDS;
    default:
        return UINT32_MAX;
    }
}

/* Alert flags are not among these: a port may well keep the four lengths in two bits. */
static bool is_flag(sw_group group)
{
    return group == SW_GROUP_IMAGE_FLAG || group == SW_GROUP_TILING_FLAG ||
           group == SW_GROUP_REMOVE_FLAG || group == SW_GROUP_RESET_FLAG ||
           group == SW_GROUP_MULTICALL_FLAG || group == SW_GROUP_GAMEPAD;
}

static const char *fault_alone(sw_name name, uint32_t value)
{
    sw_group group = sw_name_group(name);
    bool is_high = name == SW_RES_QUIT || name == SW_RES_CLEAR_SRAM;
    if (value > sw_constants_largest(name)) {
        return "is too large for its field";
    }
    if (value == 0 && is_flag(group)) {
        return "is a flag, and needs a bit";
    }
    if (value == 0 && group == SW_GROUP_EXCEPTION) {
        return "cannot be 0, which IO_EXCP_EX holds when there is no exception";
    }
    if (value == 0 && group == SW_GROUP_FEATURE) {
        return "cannot be 0, which pads a list of features";
    }
    if (group == SW_GROUP_RESET_FLAG && (value & (is_high ? SW_FULL_RESET : ~SW_FULL_RESET)) != 0) {
        return is_high ? "must lie above bit 15, out of reach of a reset with 0xFFFF"
                       : "must lie in bits 0 to 15, so that a reset with 0xFFFF includes it";
    }
    if (group == SW_GROUP_MULTICALL_FLAG && (value & SW_OFFSET_MASK) != 0) {
        return "must lie in the top 8 bits, clear of the 24-bit step";
    }
    return group == SW_GROUP_KEY && value < FIRST_SPECIAL_KEY
               ? "must be at least 0x10000, clear of the characters"
               : NULL;
}

/* Whether this memory type, with this width, reads the same as another type with some width. */
static bool blurs_types(const sw_constants *constants, sw_name memory, sw_name width)
{
    const uint32_t *value = constants->value;
    for (sw_name other = SW_DATA_MEM; other <= SW_REGISTER_MEM; other++) {
        for (sw_name other_width = SW_MEM_8BIT; other_width <= SW_MEM_32BIT; other_width++) {
            bool is_same = other == memory && other_width == width;
            if (!is_same && (value[other] | value[other_width]) == (value[memory] | value[width])) {
                return true;
            }
        }
    }
    return false;
}

/* `first` comes before `second` in the list of names. */
static const char *fault_together(const sw_constants *constants, sw_name first, sw_name second)
{
    uint32_t a = constants->value[first];
    uint32_t b = constants->value[second];
    sw_group group = sw_name_group(first);
    if (group != sw_name_group(second)) {
        return NULL;
    }
    if (a == b) {
        return "have the same number";
    }
    if (group == SW_GROUP_IO && a < b + sw_io_words(second) && b < a + sw_io_words(first)) {
        return "overlap; IO_APPID takes 4 words and IO_SRAM 8";
    }
    if (second == SW_FV_CUSTOM && a > b) {
        return "are out of order; every id from FV_CUSTOM up is a custom feature";
    }
    return is_flag(group) && (a & b) != 0 ? "are flags that share a bit" : NULL;
}

bool sw_constants_check(const sw_constants *constants, sw_breach *breach)
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        *breach = (sw_breach){name, SW_NO_NAME, fault_alone(name, constants->value[name])};
        for (sw_name earlier = 0; breach->reason == NULL && earlier < name; earlier++) {
            *breach = (sw_breach){earlier, name, fault_together(constants, earlier, name)};
        }
        if (breach->reason != NULL) {
            return false;
        }
    }
    for (sw_name width = SW_MEM_8BIT; width <= SW_MEM_32BIT; width++) {
        for (sw_name memory = SW_DATA_MEM; memory <= SW_REGISTER_MEM; memory++) {
            if (blurs_types(constants, memory, width)) {
                *breach = (sw_breach){
                    memory, width,
                    "cannot be told from another type and width once CALL_MAP_MEM ORs them"};
                return false;
            }
        }
    }
    return true;
}
