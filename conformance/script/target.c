#include "conformance/script/target.h"

#include "support/alloc.h"

#include <stdlib.h>

/* What is assumed of a client that does not say. */
enum {
    MODEST_PACKET_SIZE = 512,
    MODEST_PROGRAM_WORDS = 512,
    MODEST_KIB = 64,
    SMALLEST_PACKET_SIZE = 20 /* a call with three arguments, without which nothing can be tested */
};

enum { BYTE_VALUES = 256, HIGH_BYTE = 128, FIRST_USER_EVENT = 0x51 };

static void define(target *self, const char *prefix, const char *name, int64_t value)
{
    self->symbols = alloc_grow(self->symbols, self->symbol_count, sizeof *self->symbols);
    self->symbols[self->symbol_count++] = (sw_symbol){alloc_printf("%s%s", prefix, name), value};
}

static void mark_group(const target *self, sw_group group, bool taken[BYTE_VALUES])
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        if (sw_name_group(name) == group && self->constants->value[name] < BYTE_VALUES) {
            taken[self->constants->value[name]] = true;
        }
    }
}

/* Takes the first free byte value from `start` on, going up or down and round. */
static uint32_t take_free(bool taken[BYTE_VALUES], uint8_t start, int step)
{
    while (taken[start]) {
        start = (uint8_t)(start + step);
    }
    taken[start] = true;
    return start;
}

static void choose_vector_entries(target *self)
{
    bool events[BYTE_VALUES] = {0};
    bool taken[BYTE_VALUES] = {0};
    mark_group(self, SW_GROUP_EVENT, events);
    mark_group(self, SW_GROUP_EVENT, taken);
    mark_group(self, SW_GROUP_NATIVE, taken);
    define(self, "", "SPARE_VECTOR_LOW", take_free(taken, 0, 1));
    define(self, "", "SPARE_VECTOR_HIGH", take_free(taken, UINT8_MAX, -1));
    define(self, "", "SPARE_VECTOR", take_free(taken, HIGH_BYTE, 1));
    define(self, "", "USER_EVENT", take_free(taken, FIRST_USER_EVENT, 1));
    define(self, "", "USER_EVENT_2", take_free(taken, FIRST_USER_EVENT, 1));
    define(self, "", "USER_EVENT_3", take_free(taken, FIRST_USER_EVENT, 1));
    self->barrier_event = take_free(taken, FIRST_USER_EVENT, 1);
    for (size_t i = 0; i < NATIVE_COUNT; i++) {
        uint32_t number = self->constants->value[SW_CALL_NOOP + i];
        bool usable = number < SW_VECTOR_COUNT && !events[number];
        self->slots[i] = usable ? number : take_free(taken, FIRST_USER_EVENT, 1);
    }
}

static void choose_unknown_numbers(target *self)
{
    static const struct {
        const char *name;
        sw_group group;
    } groups[] = {
        {"CMD", SW_GROUP_PACKET},        {"OP", SW_GROUP_OPCODE},
        {"CALL", SW_GROUP_NATIVE},       {"MEM", SW_GROUP_MEMORY},
        {"FV", SW_GROUP_FEATURE},        {"INP", SW_GROUP_INPUT_TYPE},
        {"SFMT", SW_GROUP_SOUND_FORMAT}, {"ENCR", SW_GROUP_ENCRYPTION},
    };
    /* Far from both ends, where a port's own additions are least likely to lie. */
    enum { FAR_NUMBER = 0xDD };
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        bool taken[BYTE_VALUES] = {0};
        mark_group(self, groups[i].group, taken);
        uint32_t start =
            groups[i].group == SW_GROUP_FEATURE ? self->constants->value[SW_FV_CUSTOM] : FAR_NUMBER;
        if (groups[i].group == SW_GROUP_MEMORY) {
            /* CALL_MAP_MEM ORs a type with a width, so it must have none of their bits. */
            const uint32_t *value = self->constants->value;
            uint32_t widths = value[SW_MEM_8BIT] | value[SW_MEM_16BIT] | value[SW_MEM_32BIT];
            for (uint32_t number = FAR_NUMBER; number > 0 && (number & widths) != 0; number--) {
                start = number - 1;
            }
        }
        define(self, "UNKNOWN_", groups[i].name, take_free(taken, (uint8_t)start, -1));
    }
}

static void define_client(target *self)
{
    const sw_features *features = &self->features;
    for (sw_name name = SW_FV_HAS_PC_KEYBOARD; name < SW_FV_CUSTOM; name++) {
        define(self, "client.", sw_name_text(name), sw_features_get(features, name));
    }
    for (sw_name name = SW_RTYPE_RAW; name <= SW_RTYPE_WAV; name++) {
        uint32_t type = self->constants->value[name];
        define(self, "client.", sw_name_text(name),
               sw_features_has_format(features, SW_FV_IMAGE_FORMATS, type) ||
                   sw_features_has_format(features, SW_FV_SOUND_FORMATS, type));
    }
    define(self, "client.", "VERSION", features->version);
    define(self, "client.", "BIG_ENDIAN", features->order == SW_BIG_ENDIAN);
}

static uint32_t limit_or(const sw_features *features, sw_name feature, uint32_t modest)
{
    uint32_t value = sw_features_get(features, feature);
    return value > 0 ? value : modest;
}

void target_init(target *self, const sw_constants *constants, const sw_features *features)
{
    uint32_t packet = limit_or(features, SW_FV_MAX_PACKET_SIZE, MODEST_PACKET_SIZE);
    *self = (target){
        .constants = constants,
        .features = *features,
        .has_eu = sw_features_has(features, SW_FV_HAS_EU),
        .packet_limit = packet < SMALLEST_PACKET_SIZE ? SMALLEST_PACKET_SIZE : packet,
        .program_words = limit_or(features, SW_FV_PROGRAM_SIZE, MODEST_PROGRAM_WORDS),
        .data_bytes = UINT64_C(1024) * limit_or(features, SW_FV_DATA_SIZE, MODEST_KIB),
        .storage_bytes = UINT64_C(1024) * limit_or(features, SW_FV_RESOURCE_SIZE, MODEST_KIB),
        .netstate_entry = SW_NATIVE_BIT | constants->value[SW_CALL_NOOP],
    };
    model_init(&self->distrusted);
    define(self, "", "CODE", CODE_ORIGIN);
    define(self, "", "NATIVE", SW_NATIVE_BIT);
    define(self, "", "IO", bank_address(SW_IO_BANK));
    define(self, "", "UNMAPPED", bank_address(UNMAPPED_BANK));
    define(self, "", "REGISTERS", bank_address(REGISTER_BANK));
    define(self, "", "VECTORS", bank_address(VECTOR_BANK));
    define(self, "", "PROGRAM", bank_address(PROGRAM_BANK));
    choose_vector_entries(self);
    choose_unknown_numbers(self);
    define_client(self);
}

void target_free(target *self)
{
    for (size_t i = 0; i < self->symbol_count; i++) {
        free((char *)self->symbols[i].name);
    }
    free(self->symbols);
    model_free(&self->distrusted);
    *self = (target){0};
}
