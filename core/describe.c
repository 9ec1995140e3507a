#include "core/describe.h"

#include "core/features.h"

#include <inttypes.h>

enum { WORD_SIZE = 4, SHOWN_WORDS = 12, SHOWN_BYTES = 32, LARGEST_DECIMAL = 0xFFFF };

typedef struct {
    const sw_packet *packet;
    const sw_constants *constants;
    sw_order order;
    sw_buffer *out;
} description;

static uint32_t word_of(const description *self, size_t index)
{
    return sw_packet_word(self->packet, index, self->order);
}

/* Writes the name that has this number, or else `fallback` and the number. */
static sw_name put_name(const description *self, sw_group group, uint32_t value,
                        const char *fallback)
{
    sw_name name = sw_constants_find(self->constants, group, value);
    if (name != SW_NO_NAME) {
        sw_buffer_puts(self->out, sw_name_text(name));
    } else {
        sw_buffer_printf(self->out, "%s 0x%02" PRIX32, fallback, value);
    }
    return name;
}

static void put_bytes(const description *self, size_t first)
{
    size_t count = self->packet->payload_size - first;
    sw_buffer_printf(self->out, " %zu byte%s%s", count, count == 1 ? "" : "s",
                     count > 0 ? ":" : "");
    for (size_t i = 0; i < count && i < SHOWN_BYTES; i++) {
        sw_buffer_printf(self->out, " %02X", self->packet->payload[first + i]);
    }
    sw_buffer_puts(self->out, count > SHOWN_BYTES ? " ..." : "");
}

/* Writes the payload from word `first` on, as words if it is made of whole ones. */
static void put_words(const description *self, size_t first)
{
    if (self->packet->payload_size % WORD_SIZE != 0) {
        put_bytes(self, first * WORD_SIZE);
        return;
    }
    size_t count = self->packet->payload_size / WORD_SIZE - first;
    sw_buffer_puts(self->out, " (");
    for (size_t i = 0; i < count && i < SHOWN_WORDS; i++) {
        sw_buffer_puts(self->out, i > 0 ? ", " : "");
        sw_word_describe(word_of(self, first + i), self->out);
    }
    if (count > SHOWN_WORDS) {
        sw_buffer_printf(self->out, ", ... %zu words in all", count);
    }
    sw_buffer_puts(self->out, ")");
}

static void describe_call(const description *self)
{
    uint32_t reference = word_of(self, 0);
    if ((reference & SW_NATIVE_BIT) != 0) {
        put_name(self, SW_GROUP_NATIVE, reference & ~SW_NATIVE_BIT, "native function");
    } else {
        sw_buffer_printf(self->out, "code at 0x%04" PRIX32, reference);
    }
    put_words(self, 1);
}

static void describe_event(const description *self)
{
    put_name(self, SW_GROUP_EVENT, self->packet->param, "event");
    put_words(self, 0);
}

static void describe_data(const description *self)
{
    sw_name memory = put_name(self, SW_GROUP_MEMORY, self->packet->param, "memory type");
    uint32_t offset = word_of(self, 0);
    sw_name start = memory == SW_IO_MEM ? sw_constants_find(self->constants, SW_GROUP_IO, offset)
                    : memory == SW_VECTOR_MEM ? sw_constants_find_vector(self->constants, offset)
                                              : SW_NO_NAME;
    if (start != SW_NO_NAME) {
        sw_buffer_printf(self->out, " at %s", sw_name_text(start));
    } else if (memory == SW_REGISTER_MEM) {
        sw_buffer_printf(self->out, " at r%" PRIu32, offset);
    } else {
        sw_buffer_printf(self->out, " at 0x%08" PRIX32, offset);
    }
    if (memory == SW_RESOURCE_MEM) {
        put_bytes(self, WORD_SIZE);
    } else {
        put_words(self, 1);
    }
}

static void describe_sendback(const description *self)
{
    put_name(self, SW_GROUP_SENDBACK, self->packet->param, "action");
    sw_buffer_printf(self->out, " at 0x%08" PRIX32 ", length %" PRIu32, word_of(self, 0),
                     word_of(self, 1));
}

static void describe_features(const description *self)
{
    sw_features features;
    if (!sw_features_decode(&features, self->constants, self->packet, NULL)) {
        sw_buffer_puts(self->out, "malformed,");
        put_bytes(self, 0);
        return;
    }
    sw_buffer_printf(self->out, "%s-endian, version %" PRIu32,
                     features.order == SW_BIG_ENDIAN ? "big" : "little", features.version);
    for (sw_name name = SW_FV_HAS_PC_KEYBOARD; name < SW_FV_CUSTOM; name++) {
        if (!sw_features_has(&features, name)) {
            continue;
        }
        sw_buffer_printf(self->out, ", %s", sw_name_text(name));
        sw_feature_kind kind = sw_feature_kind_of(name);
        if (kind != SW_FEATURE_FLAG) {
            sw_buffer_printf(self->out, kind == SW_FEATURE_LIST ? "[%" PRIu32 "]" : "=%" PRIu32,
                             sw_features_get(&features, name));
        }
    }
}

void sw_word_describe(uint32_t word, sw_buffer *out)
{
    int32_t value = (int32_t)word;
    if (value >= -LARGEST_DECIMAL && value <= LARGEST_DECIMAL) {
        sw_buffer_printf(out, "%" PRId32, value);
    } else {
        sw_buffer_printf(out, "0x%08" PRIX32, word);
    }
}

void sw_packet_describe(const sw_packet *packet, const sw_constants *constants, sw_order order,
                        sw_buffer *out)
{
    static const struct {
        sw_name command;
        size_t least_words;
        void (*describe)(const description *self);
    } kinds[] = {{SW_CMD_CALL, 1, describe_call},
                 {SW_CMD_EVENT, 0, describe_event},
                 {SW_CMD_DATA, 1, describe_data},
                 {SW_CMD_SENDBACK, 2, describe_sendback},
                 {SW_CMD_FEATURES, 0, describe_features}};
    const description self = {packet, constants, order, out};
    sw_name command = put_name(&self, SW_GROUP_PACKET, packet->cmd, "unknown packet");
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (kinds[i].command != command) {
            continue;
        }
        if (packet->payload_size >= kinds[i].least_words * WORD_SIZE) {
            sw_buffer_puts(out, " ");
            kinds[i].describe(&self);
            return;
        }
        sw_buffer_puts(out, " too short,");
    }
    put_bytes(&self, 0);
}
