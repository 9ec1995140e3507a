/* A multicall: first the values that each argument of its target is to take, then a way to have
 * the multicall arrive at them. */
#include "conformance/fuzz/draw/author.h"

enum {
    ARGUMENTS = 6,
    MOST_CALLS = 5,
    WIDEST_STEP = 2,
    MARGIN = MOST_CALLS * (WIDEST_STEP + 1),
    LARGEST_DIVIDER = 9,
    STEP_SIGN = 0x800000
};

enum { INDIRECT = 1, BY_X = 2, BY_Y = 4 };

static const char *const flag_names[] = {
    NULL,      "MC_INDIRECT",           "MC_XDIV",           "MC_INDIRECT | MC_XDIV",
    "MC_YDIV", "MC_INDIRECT | MC_YDIV", "MC_XDIV | MC_YDIV", "MC_INDIRECT | MC_XDIV | MC_YDIV"};

typedef struct {
    uint32_t calls;
    uint32_t dividers[2];
    sample_line set;
    sample_line perform;
} multicall;

static void draw_dividers(author *self, uint32_t dividers[2])
{
    static const char *const names[] = {"IO_XDIVIDER", "IO_YDIVIDER"};
    for (size_t i = 0; i < 2; i++) {
        dividers[i] = draw_between(self, 1, LARGEST_DIVIDER);
        author_add(self, (sample_line){LINE_GIVEN,
                                       SW_IO_MEM,
                                       2,
                                       {term_named(names[i], 0), term_fixed(dividers[i])}});
    }
}

/* How far an argument can move between two calls and still suit the target. */
static uint32_t draw_step(author *self, const sample_line *call, size_t index)
{
    bool sends_event = call->name == SW_CALL_SEND_EVENT || call->name == SW_CALL_SEND_USER_EVENT;
    if (index >= call->count || (call->name == SW_CALL_MEMSET && index == 1) ||
        (sends_event && index > 0 && call->terms[index].kind == TERM_VALUE)) {
        return ((draw_value(self) & SW_OFFSET_MASK) ^ STEP_SIGN) - STEP_SIGN;
    }
    if (sends_event || call->name == SW_CALL_QSORT) {
        return 0;
    }
    return index == call->count - 1 ? draw_between(self, 0, 1)
                                    : draw_between(self, 0, 2 * WIDEST_STEP) - WIDEST_STEP;
}

/* Lays the values out in memory, and makes `first` and `step` those of their addresses. */
static void draw_list(author *self, uint32_t calls, term *first, uint32_t *step)
{
    uint32_t stride = draw_between(self, 0, 2 * WIDEST_STEP) - WIDEST_STEP;
    uint32_t reach = MOST_CALLS * WIDEST_STEP;
    bool narrow_will_do = first->name == NULL && first->number <= INT8_MAX && *step <= 1;
    region within = draw_region(self, 2 * reach, narrow_will_do ? 0 : 32);
    uint32_t address = draw_span(self, within, 2 * reach) + reach;
    for (uint32_t i = 0; i < calls; i++) {
        term value = *first;
        value.number += i * *step;
        author_add(self, line_given(SW_DATA_MEM, address + i * stride, value));
    }
    *first = term_value(address);
    *step = stride;
}

static bool can_multiply(uint32_t first, uint32_t step, uint32_t divider, uint32_t most)
{
    int64_t stride = (int64_t)(int32_t)step * divider;
    int64_t start = (int64_t)first * divider;
    int64_t end = start + MOST_CALLS * stride;
    return stride >= -STEP_SIGN && stride < STEP_SIGN - 1 && end >= 0 && start < most && end < most;
}

static void draw_argument(author *self, multicall *made, term first, uint32_t step)
{
    uint32_t flags = draw_one_in(self, 3) ? 0 : draw_between(self, 0, INDIRECT | BY_X | BY_Y);
    if ((flags & INDIRECT) != 0) {
        draw_list(self, made->calls, &first, &step);
    }
    uint32_t divider = ((flags & BY_X) != 0 ? made->dividers[0] : 1) *
                       ((flags & BY_Y) != 0 ? made->dividers[1] : 1);
    uint32_t mask = (flags & INDIRECT) != 0 ? SW_OFFSET_MASK : UINT32_MAX;
    uint32_t counted = first.number & mask;
    if (first.name == NULL && can_multiply(counted, step, divider, mask / 2)) {
        /* Remainders add up from call to call, but not so far as to move a fixed argument. */
        uint32_t spare = draw_between(self, 0, divider - 1);
        first.number += counted * (divider - 1) + spare;
        step = step * divider + (step != 0 && (flags & INDIRECT) == 0 && spare % 2 != 0);
    } else {
        flags &= INDIRECT;
    }
    made->set.terms[made->set.count++] = term_named(flag_names[flags], step & SW_OFFSET_MASK);
    made->perform.terms[made->perform.count++] = first;
}

void draw_multicall(author *self, bool from_code)
{
    multicall made = {.calls = draw_between(self, !draw_one_in(self, 3), MOST_CALLS),
                      .set = {.kind = LINE_CALL, .name = SW_CALL_SET_MULTICALL},
                      .perform = {.kind = LINE_CALL, .name = SW_CALL_DO_MULTICALL}};
    draw_dividers(self, made.dividers);
    sample_line call = draw_arguments(self, MARGIN);
    for (size_t i = 0; i < ARGUMENTS; i++) {
        term first = i < call.count ? call.terms[i] : term_value(draw_value(self));
        draw_argument(self, &made, first, draw_step(self, &call, i));
    }
    made.set.terms[made.set.count++] = term_named(sw_name_text(call.name), 0);
    made.perform.terms[made.perform.count++] = term_value(made.calls);
    author_call(self, made.set, from_code);
    /* The multicall keeps the dividers that it was set up with, and can be used again. */
    if (!from_code && draw_one_in(self, 2)) {
        draw_dividers(self, made.dividers);
    }
    author_call(self, made.perform, from_code);
    if (draw_one_in(self, 4)) {
        author_call(self, made.perform, from_code);
    }
}
