#include "harness/demo/outbox.h"

enum { DATA_HEADER_SIZE = SW_HEADER_SIZE + 4 };

/* Every packet that the server sends starts with a word. */
static size_t begin(demo_outbox *out, sw_name cmd, uint32_t param, uint32_t first_word)
{
    out->counts->of[DEMO_PACKETS_SENT]++;
    size_t start = sw_packet_begin(&out->bytes, out->constants->value[cmd], param);
    sw_wire_append(&out->bytes, 4, out->order, first_word);
    return start;
}

static void end_with_words(demo_outbox *out, size_t start, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(&out->bytes, 4, out->order, words[i]);
    }
    sw_packet_end(&out->bytes, start);
}

void demo_send_call(demo_outbox *out, sw_name native, const uint32_t *arguments, size_t count)
{
    size_t start = begin(out, SW_CMD_CALL, 0, SW_NATIVE_BIT | out->constants->value[native]);
    end_with_words(out, start, arguments, count);
}

void demo_send_sendback(demo_outbox *out, uint32_t address, uint32_t length)
{
    uint32_t add = out->constants->value[SW_MATTR_SENDBACK_ADD];
    end_with_words(out, begin(out, SW_CMD_SENDBACK, add, address), &length, 1);
}

static size_t fitting(const demo_outbox *out, size_t count, size_t width)
{
    size_t most = (out->packet_limit - DATA_HEADER_SIZE) / width;
    return count < most ? count : most;
}

void demo_send_words(demo_outbox *out, sw_name memory, uint32_t offset, const uint32_t *words,
                     size_t count)
{
    for (size_t done = 0; done < count;) {
        size_t part = fitting(out, count - done, 4);
        size_t start =
            begin(out, SW_CMD_DATA, out->constants->value[memory], offset + (uint32_t)done);
        end_with_words(out, start, words + done, part);
        done += part;
    }
}

void demo_send_bytes(demo_outbox *out, sw_name memory, uint32_t offset, const void *bytes,
                     size_t count)
{
    for (size_t done = 0; done < count;) {
        size_t part = fitting(out, count - done, 1);
        size_t start =
            begin(out, SW_CMD_DATA, out->constants->value[memory], offset + (uint32_t)done);
        sw_buffer_append(&out->bytes, (const uint8_t *)bytes + done, part);
        sw_packet_end(&out->bytes, start);
        done += part;
    }
}
