/* Calls of the native functions that work on memory or send something. */
#include "conformance/fuzz/draw/author.h"

enum {
    SHORT_RUN = 4,
    LONG_RUN = 40,
    EVENT_ARGUMENTS = 3,
    MOST_SORTED = 24,
    WIDEST_RECORD = 5,
    MOST_MOVED = MOST_TERMS - 2, /* by one instruction */
    LONG_EVENT = 100
};

static void add_argument(sample_line *call, term value)
{
    call->terms[call->count++] = value;
}

static uint32_t draw_length(author *self, uint32_t margin)
{
    if (margin > 0 || !draw_one_in(self, 4)) {
        return draw_between(self, !draw_one_in(self, 4), SHORT_RUN);
    }
    return draw_one_in(self, 4) ? draw_region(self, 0, 0).size : draw_between(self, 1, LONG_RUN);
}

static term draw_room(author *self, uint32_t count, uint32_t margin)
{
    term address = draw_address(self, count + 2 * margin);
    address.number += margin;
    return address;
}

static void draw_event(author *self, sample_line *call, uint32_t margin)
{
    /* Only the low byte of the number is sent. */
    uint32_t high = draw_one_in(self, 4) ? draw_value(self) & ~(uint32_t)UINT8_MAX : 0;
    add_argument(call,
                 term_named(user_event_names[draw_between(self, 0, USER_EVENT_COUNT - 1)], high));
    uint32_t count = EVENT_ARGUMENTS;
    if (call->name == SW_CALL_SEND_USER_EVENT) {
        count = draw_between(self, 0, margin > 0 ? SHORT_RUN : MOST_MOVED - 2);
        bool reaches_far = margin == 0 && self->uses_scratch && draw_one_in(self, 3);
        add_argument(call, term_fixed(reaches_far ? draw_between(self, count, LONG_EVENT) : count));
    }
    for (uint32_t i = 0; i < count; i++) {
        add_argument(call, term_value(draw_value(self)));
    }
}

static void draw_copy(author *self, sample_line *call, uint32_t margin)
{
    uint32_t count = draw_length(self, margin);
    uint32_t room = count + 2 * margin;
    region one = draw_region(self, room, 0);
    region other = draw_region(self, room, one.bits);
    term to = term_value(draw_span(self, one, room) + margin);
    term from = term_value(draw_span(self, other, room) + margin);
    if (draw_one_in(self, 6)) {
        from.number = draw_one_in(self, 2) ? to.number + count : to.number - count;
    } else if (draw_one_in(self, 4)) {
        term *stray = draw_one_in(self, 2) ? &to : &from;
        *stray = draw_room(self, count, margin);
    }
    add_argument(call, to);
    add_argument(call, from);
    add_argument(call, term_value(count));
}

static void draw_keys(author *self, region within, uint32_t first, uint32_t count, uint32_t size)
{
    uint32_t keys[MOST_SORTED];
    uint32_t mask = (1U << (within.bits - 1)) - 1;
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = draw_value_near(self, i > 0 ? keys[i - 1] : 0) & mask;
        for (uint32_t k = 0; k < i && size > 1;) {
            bool taken = keys[k] == keys[i];
            keys[i] = (keys[i] + taken) & mask;
            k = taken ? 0 : k + 1;
        }
        author_add(self, line_given(SW_DATA_MEM, first + i * size, term_value(keys[i])));
    }
}

static void draw_sort(author *self, sample_line *call)
{
    uint32_t count = draw_between(self, 0, draw_one_in(self, 3) ? MOST_SORTED : SHORT_RUN);
    uint32_t size = draw_between(self, 1, WIDEST_RECORD);
    uint32_t key = draw_between(self, 0, size - !draw_one_in(self, 6));
    region within = draw_region(self, count * size, 0);
    uint32_t first = draw_span(self, within, count * size);
    if (key < size) {
        draw_keys(self, within, first + key, count, size);
    }
    add_argument(call, draw_one_in(self, 8) ? draw_address(self, count * size) : term_value(first));
    add_argument(call, term_value(count));
    add_argument(call, term_value(size));
    add_argument(call, term_value(key));
}

sample_line draw_arguments(author *self, uint32_t margin)
{
    sample_line call = {.kind = LINE_CALL};
    call.name = (sw_name)draw_between(self, SW_CALL_NOOP + !draw_one_in(self, 4), SW_CALL_QSORT);
    if (call.name == SW_CALL_SEND_EVENT || call.name == SW_CALL_SEND_USER_EVENT) {
        draw_event(self, &call, margin);
    } else if (call.name == SW_CALL_MEMCPY) {
        draw_copy(self, &call, margin);
    } else if (call.name == SW_CALL_QSORT) {
        draw_sort(self, &call);
    } else if (call.name != SW_CALL_NOOP) {
        uint32_t count = draw_length(self, margin);
        add_argument(&call, draw_room(self, count, margin));
        if (call.name == SW_CALL_MEMSET) {
            add_argument(&call, term_value(draw_value(self)));
        }
        add_argument(&call, term_value(count));
    }
    return call;
}

void author_call(author *self, sample_line call, bool from_code)
{
    if (!from_code) {
        author_add(self, call);
        return;
    }
    if (call.count > 0) {
        sample_line move = {LINE_INSTRUCTION,
                            SW_OP_MOVE3C,
                            2,
                            {term_register(0), term_register((uint32_t)call.count - 1)}};
        for (size_t i = 0; i < call.count; i++) {
            add_argument(&move, call.terms[i]);
        }
        author_add(self, move);
    }
    author_add(
        self,
        (sample_line){LINE_INSTRUCTION, SW_OP_CALL, 1, {term_named(sw_name_text(call.name), 0)}});
}

void draw_call(author *self, bool from_code)
{
    if (self->own_setup && self->allowed->follows[RELIES_ON_MULTICALL] && !draw_one_in(self, 3)) {
        draw_multicall(self, from_code);
    } else {
        author_call(self, draw_arguments(self, 0), from_code);
    }
}
