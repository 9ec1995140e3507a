#include "conformance/play/judge.h"

#include "conformance/script/rule.h"
#include "support/alloc.h"

#include <stdlib.h>

enum { MOST_SHOWN = 12 };

void mismatches_free(mismatches *self)
{
    vector_result_free(
        &(vector_result){.differences = self->shown, .difference_count = self->shown_count});
    free(self->unlisted);
    *self = (mismatches){0};
}

void mismatches_add(mismatches *self, const segment *part, const char *what, const char *expected,
                    const char *seen)
{
    if (self->count++ >= MOST_SHOWN) {
        return;
    }
    self->shown = alloc_grow(self->shown, self->shown_count, sizeof *self->shown);
    self->shown[self->shown_count++] = (difference){
        part->step > 0 ? alloc_printf("step %zu: %s", part->step, what) : alloc_text(what),
        alloc_text(expected), alloc_text(seen)};
}

bool packets_next(const sw_buffer *packets, size_t *at, sw_packet *packet)
{
    if (*at >= packets->size ||
        sw_packet_parse(packets->data + *at, packets->size - *at, packet) != SW_FRAME_WHOLE) {
        return false;
    }
    *at += SW_HEADER_SIZE + packet->payload_size;
    return true;
}

static size_t judge_features(const segment *part, const sw_buffer *inbox, mismatches *out)
{
    const answers *wanted = &part->wanted;
    const sw_constants *constants = part->names->constants;
    /* The one that opened a new connection is not in the inbox. */
    size_t count = wanted->then == THEN_RECONNECTS || wanted->then == THEN_REDIRECTS;
    sw_packet packet;
    for (size_t at = 0; packets_next(inbox, &at, &packet);) {
        if (packet.cmd != constants->value[SW_CMD_FEATURES]) {
            continue;
        }
        count++;
        sw_features features;
        sw_error error;
        if (out != NULL && !sw_features_decode(&features, constants, &packet, &error)) {
            mismatches_add(out, part, "FeaturePacket", "a well-formed one", error.message);
        }
    }
    if (out != NULL && wanted->counts_features && count != wanted->features) {
        char *expected = alloc_printf("%u", wanted->features);
        char *seen = alloc_printf("%zu", count);
        mismatches_add(out, part, "FeaturePackets", expected, seen);
        free(expected);
        free(seen);
    }
    return count < wanted->features ? wanted->features - count : 0;
}

static void judge_assertion(const segment *part, mismatches *out)
{
    scope *names = part->names;
    if (part->assertion == NULL || assertion_holds(names, part->assertion)) {
        return;
    }
    sw_buffer seen = {0};
    sw_buffer_puts(&seen, "false");
    for (size_t i = 0; i < names->saved_count; i++) {
        sw_buffer_printf(&seen, "%s%s = %lld", i == 0 ? ", with " : ", ", names->saved[i].name,
                         (long long)names->saved[i].value);
    }
    const char *text = json_string_value(part->assertion);
    mismatches_add(out, part, text != NULL ? text : "assert", "true", sw_buffer_text(&seen));
    sw_buffer_free(&seen);
}

void judge_segment(const segment *part, const sw_buffer *inbox, mismatches *out)
{
    if (part->role == ROLE_ACTION) {
        judge_events(part, inbox, out);
        judge_features(part, inbox, out);
    }
    if (part->role == ROLE_ACTION || part->role == ROLE_READ) {
        judge_data(part, inbox, out);
        judge_assertion(part, out);
    }
    /* Such as a division by a saved value of zero. */
    if (part->names->stopped && out->count == 0) {
        mismatches_add(out, part, "a check", "to be worked out", part->names->reason.message);
    }
}

size_t judge_missing(const segment *part, const sw_buffer *inbox)
{
    return judge_events(part, inbox, NULL) + judge_features(part, inbox, NULL) +
           judge_data(part, inbox, NULL);
}
