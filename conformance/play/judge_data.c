#include "conformance/play/judge.h"

#include "conformance/script/rule.h"
#include "support/alloc.h"

#include <stdlib.h>

enum { OFFSET_SIZE = 4 };

static bool within(const range *ranges, size_t count, uint32_t address)
{
    for (size_t i = 0; i < count; i++) {
        if (address - ranges[i].first < ranges[i].count) {
            return true;
        }
    }
    return false;
}

static void report(const segment *part, place at, const element *expected, const cell *seen,
                   mismatches *out)
{
    sw_buffer what = {0};
    sw_buffer wanted = {0};
    sw_buffer got = {0};
    place_format(at, part->names->constants, &what);
    if (expected != NULL) {
        element_format(part->names, *expected, &wanted);
    }
    if (seen != NULL && seen->known) {
        number_format(seen->value, &got);
    }
    if (place_io_register(at, part->names->constants) == SW_IO_EXCP_EX && expected != NULL) {
        const uint32_t values[] = {expected->value, seen != NULL ? seen->value : 0};
        sw_buffer *texts[] = {&wanted, &got};
        for (size_t i = 0; i < 2; i++) {
            sw_name name = sw_constants_find(part->names->constants, SW_GROUP_EXCEPTION, values[i]);
            if (name != SW_NO_NAME) {
                sw_buffer_truncate(texts[i], 0);
                sw_buffer_puts(texts[i], sw_name_text(name));
            }
        }
    }
    mismatches_add(out, part, sw_buffer_text(&what),
                   wanted.size > 0 ? sw_buffer_text(&wanted) : "no report",
                   got.size > 0 ? sw_buffer_text(&got) : "no report");
    sw_buffer_free(&what);
    sw_buffer_free(&wanted);
    sw_buffer_free(&got);
}

/* Takes in one DataPacket. A later report of an address replaces an earlier one. */
static void collect(const segment *part, const sw_packet *packet, model *seen, mismatches *out)
{
    const answers *wanted = &part->wanted;
    sw_order order = part->names->shop->target->features.order;
    uint32_t address = sw_packet_word(packet, 0, order);
    size_t width = part->widths[address >> SW_BANK_SHIFT];
    if (packet->param != part->names->constants->value[SW_DATA_MEM] ||
        packet->payload_size < OFFSET_SIZE || (packet->payload_size - OFFSET_SIZE) % width != 0) {
        if (out != NULL) {
            char *text =
                alloc_printf("memory type %u and %zu bytes", packet->param, packet->payload_size);
            mismatches_add(out, part, "DataPacket", "DATA_MEM, an offset and whole elements", text);
            free(text);
        }
        return;
    }
    for (size_t at = OFFSET_SIZE; at < packet->payload_size; at += width, address++) {
        place where = {SW_DATA_MEM, address};
        cell *reported = model_cell(seen, where);
        *reported = (cell){.value = sw_wire_get(packet->payload + at, width, order), .known = true};
        if (out != NULL && part->role == ROLE_ACTION &&
            (!within(wanted->watched, wanted->watched_count, address) ||
             within(wanted->silent, wanted->silent_count, address))) {
            report(part, where, NULL, reported, out);
        }
    }
}

static size_t compare_payload(const segment *part, const sw_buffer *bytes, mismatches *out)
{
    const sequence *expected = &part->wanted.payload;
    for (size_t i = 0; out != NULL && i < expected->count; i++) {
        if (i < bytes->size && element_allows(part->names, expected->items[i], bytes->data[i])) {
            continue;
        }
        char *what = alloc_printf("payload byte %zu", i);
        char *seen = i < bytes->size ? alloc_printf("%u", bytes->data[i]) : alloc_text("none");
        sw_buffer text = {0};
        element_format(part->names, expected->items[i], &text);
        mismatches_add(out, part, what, sw_buffer_text(&text), seen);
        sw_buffer_free(&text);
        free(what);
        free(seen);
    }
    return bytes->size < expected->count ? expected->count - bytes->size : 0;
}

static size_t compare_checks(const segment *part, const model *seen, mismatches *out)
{
    size_t missing = 0;
    for (size_t i = 0; i < part->check_count; i++) {
        const check *each = &part->checks[i];
        const cell *reported = model_find(seen, (place){SW_DATA_MEM, each->address});
        if (reported != NULL && reported->known &&
            element_allows(part->names, each->expected, reported->value)) {
            continue;
        }
        missing++;
        if (out != NULL) {
            report(part, each->shown, &each->expected, reported, out);
        }
        if (out != NULL && !each->listed) {
            out->unlisted = alloc_grow(out->unlisted, out->unlisted_count, sizeof *out->unlisted);
            out->unlisted[out->unlisted_count++] = each->shown;
        }
    }
    return missing;
}

size_t judge_data(const segment *part, const sw_buffer *inbox, mismatches *out)
{
    model seen;
    model_init(&seen);
    sw_buffer bytes = {0};
    sw_packet packet;
    for (size_t at = 0; packets_next(inbox, &at, &packet);) {
        if (packet.cmd != part->names->constants->value[SW_CMD_DATA]) {
            continue;
        }
        if (part->wanted.payload.count == 0) {
            collect(part, &packet, &seen, out);
        } else if (packet.payload_size > OFFSET_SIZE) {
            sw_buffer_append(&bytes, packet.payload + OFFSET_SIZE,
                             packet.payload_size - OFFSET_SIZE);
        }
    }
    size_t missing = compare_payload(part, &bytes, out) + compare_checks(part, &seen, out);
    sw_buffer_free(&bytes);
    model_free(&seen);
    return missing;
}
