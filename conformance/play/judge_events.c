#include "conformance/play/judge.h"

#include "conformance/script/rule.h"
#include "support/alloc.h"

#include <stdlib.h>

enum { WORDS_SHOWN = 8, FUNCTION_WORD = 1 };

typedef struct {
    const segment *part;
    const sw_buffer *inbox;
    const event_list *list;
    bool results; /* then only the functions named count, whatever their top bit */
    mismatches *out;
} comparison;

static bool is_event(const segment *part, const sw_packet *packet, uint32_t number)
{
    return packet->cmd == part->names->constants->value[SW_CMD_EVENT] && packet->param == number;
}

static uint32_t word_of(const comparison *job, const sw_packet *packet, size_t index)
{
    uint32_t word = sw_packet_word(packet, index, job->part->names->shop->target->features.order);
    return job->results && index == FUNCTION_WORD ? word & ~SW_NATIVE_BIT : word;
}

static bool concerns(const comparison *job, const sw_packet *packet)
{
    for (size_t i = 0; i < job->list->count; i++) {
        const expected_event *each = &job->list->items[i];
        if (is_event(job->part, packet, each->number) &&
            (!job->results ||
             word_of(job, packet, FUNCTION_WORD) == each->arguments.items[FUNCTION_WORD].value)) {
            return true;
        }
    }
    return false;
}

static void name_event(const segment *part, uint32_t number, sw_buffer *out)
{
    sw_name name = sw_constants_find(part->names->constants, SW_GROUP_EVENT, number);
    if (name != SW_NO_NAME) {
        sw_buffer_puts(out, sw_name_text(name));
    } else {
        sw_buffer_printf(out, "event %u", number);
    }
}

static char *describe_seen(const comparison *job, const sw_packet *packet)
{
    sw_buffer text = {0};
    name_event(job->part, packet->param, &text);
    sw_buffer_printf(&text, " with %zu bytes of arguments", packet->payload_size);
    for (size_t i = 0; i < packet->payload_size / 4 && i < WORDS_SHOWN; i++) {
        sw_buffer_printf(&text, "%s%d", i == 0 ? ": " : ", ", (int32_t)word_of(job, packet, i));
    }
    return alloc_take(&text);
}

static char *describe_expected(const comparison *job, const expected_event *event)
{
    sw_buffer text = {0};
    name_event(job->part, event->number, &text);
    if (event->has_arguments) {
        sw_buffer_printf(&text, " with %zu bytes of arguments", 4 * event->arguments.count);
    }
    for (size_t i = 0; i < event->arguments.count && i < WORDS_SHOWN; i++) {
        element each = event->arguments.items[i];
        sw_buffer_puts(&text, i == 0 ? ": " : ", ");
        if (each.rule == NULL) {
            sw_buffer_printf(&text, "%d", (int32_t)each.value);
        } else {
            element_format(job->part->names, each, &text);
        }
    }
    return alloc_take(&text);
}

/* Either of the two may be NULL. */
static void report_whole(const comparison *job, size_t index, const expected_event *event,
                         const sw_packet *packet)
{
    char *what = alloc_printf("%s %zu", job->results ? "result" : "event", index + 1);
    char *expected = event != NULL ? describe_expected(job, event) : alloc_text("none");
    char *seen = packet != NULL ? describe_seen(job, packet) : alloc_text("none");
    mismatches_add(job->out, job->part, what, expected, seen);
    free(what);
    free(expected);
    free(seen);
}

static void report_word(const comparison *job, size_t index, size_t word, uint32_t value)
{
    static const char *const result_words[] = {"timer", "function", "code", "key"};
    const expected_event *event = &job->list->items[index];
    sw_buffer what = {0};
    sw_buffer expected = {0};
    sw_buffer seen = {0};
    name_event(job->part, event->number, &what);
    if (job->list->count > 1) {
        sw_buffer_printf(&what, " (%zu of %zu)", index + 1, job->list->count);
    }
    if (job->results) {
        sw_buffer_printf(&what, ", %s", result_words[word]);
    } else {
        sw_buffer_printf(&what, ", word %zu", word);
    }
    element_format(job->part->names, event->arguments.items[word], &expected);
    number_format(value, &seen);
    mismatches_add(job->out, job->part, sw_buffer_text(&what), sw_buffer_text(&expected),
                   sw_buffer_text(&seen));
    sw_buffer_free(&what);
    sw_buffer_free(&expected);
    sw_buffer_free(&seen);
}

static void compare_one(const comparison *job, size_t index, const sw_packet *packet)
{
    const expected_event *event = &job->list->items[index];
    if (packet->param != event->number ||
        (event->has_arguments && packet->payload_size != 4 * event->arguments.count)) {
        report_whole(job, index, event, packet);
        return;
    }
    for (size_t i = 0; i < event->arguments.count; i++) {
        uint32_t value = word_of(job, packet, i);
        if (!element_allows(job->part->names, event->arguments.items[i], value)) {
            report_word(job, index, i, value);
        }
    }
}

static size_t compare_list(const comparison *job)
{
    size_t count = 0;
    sw_packet packet;
    for (size_t at = 0; job->list->count > 0 && packets_next(job->inbox, &at, &packet);) {
        if (!concerns(job, &packet)) {
            continue;
        }
        if (job->out != NULL && count < job->list->count) {
            compare_one(job, count, &packet);
        } else if (job->out != NULL && count == job->list->count &&
                   !job->part->wanted.more_events) {
            report_whole(job, count, NULL, &packet);
        }
        count++;
    }
    if (count >= job->list->count) {
        return 0;
    }
    if (job->out != NULL) {
        report_whole(job, count, &job->list->items[count], NULL);
    }
    return job->list->count - count;
}

static void check_silence(const comparison *job)
{
    const sequence *banned = &job->part->wanted.no_events;
    for (size_t i = 0; i < banned->count; i++) {
        sw_packet packet;
        for (size_t at = 0; packets_next(job->inbox, &at, &packet);) {
            if (is_event(job->part, &packet, banned->items[i].value)) {
                report_whole(job, 0, NULL, &packet);
                break;
            }
        }
    }
}

static size_t count_missing_frames(const segment *part, const sw_buffer *inbox, mismatches *out)
{
    size_t missing = part->wanted.frames;
    sw_packet packet;
    for (size_t at = 0; missing > 0 && packets_next(inbox, &at, &packet);) {
        missing -= is_event(part, &packet, part->names->constants->value[SW_VEC_VBLANK]);
    }
    if (missing > 0 && out != NULL) {
        mismatches_add(out, part, "VEC_VBLANK", "an event in each frame",
                       missing == part->wanted.frames ? "none" : "too few");
    }
    return missing;
}

size_t judge_events(const segment *part, const sw_buffer *inbox, mismatches *out)
{
    comparison events = {part, inbox, &part->wanted.events, false, out};
    comparison results = {part, inbox, &part->wanted.results, true, out};
    size_t missing = compare_list(&events);
    missing += compare_list(&results);
    if (out != NULL) {
        check_silence(&events);
    }
    return missing + count_missing_frames(part, inbox, out);
}
