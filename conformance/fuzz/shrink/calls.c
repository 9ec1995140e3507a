/* Turns a call from code, or a multicall, into the one CallPacket that shows the same fault. That
 * clears OP_CALL and the multicall functions, where they are not to blame. */
#include "conformance/fuzz/shrink/shrinker.h"

static sw_name called_by(const sample_line *each)
{
    if (each->kind == LINE_INSTRUCTION && each->name == SW_OP_CALL) {
        return term_native(each->terms[0]);
    }
    return each->kind == LINE_CALL ? each->name : SW_NO_NAME;
}

/* Of the last CALL_SET_MULTICALL in the sample, where that names it. */
static sw_name multicall_target(const sample *source)
{
    sw_name found = SW_NO_NAME;
    for (size_t i = 0; i < source->count; i++) {
        for (size_t k = 1; k < source->lines[i].count; k++) {
            sw_name native = term_native(source->lines[i].terms[k]);
            found = native != SW_NO_NAME ? native : found;
        }
    }
    return found;
}

/* Fills in the arguments that the line last read, and returns the line of its step's action. */
static size_t take_arguments(const shrinker *self, size_t line, sample_line *call)
{
    size_t action = line;
    for (size_t i = 0; i < self->subject->effect_count; i++) {
        const effect *each = &self->subject->effects[i];
        if (each->line != line || each->at.memory != SW_REGISTER_MEM ||
            each->at.offset >= SW_MAX_CALL_ARGUMENTS) {
            continue;
        }
        action = each->action;
        if (!each->written) {
            call->terms[each->at.offset] = each->value;
            call->count = each->at.offset < call->count ? call->count : each->at.offset + 1;
        }
    }
    if (call->name == SW_CALL_SEND_EVENT || call->name == SW_CALL_SEND_USER_EVENT) {
        uint32_t number = call->terms[0].number;
        call->terms[0] = term_named(allowance_event_name(&self->ground->allowed, (uint8_t)number),
                                    number & ~(uint32_t)UINT8_MAX);
    }
    return action;
}

static void call_directly(shrinker *self, size_t line, sw_name native)
{
    sample_line call = {.kind = LINE_CALL, .name = native};
    size_t action = take_arguments(self, line, &call);
    sample changed = sample_copy(&self->subject->source);
    changed.lines[action] = call;
    for (size_t i = action; i-- > 0;) {
        const sample_line *each = &changed.lines[i];
        if (line_is_action(each)) {
            break;
        }
        if (each->kind == LINE_GIVEN && each->name == SW_REGISTER_MEM &&
            each->terms[0].number < SW_SCRATCH_REGISTERS) {
            sample_remove(&changed, i);
        }
    }
    shrinker_try(self, changed);
}

/* A last argument of a CallPacket is often one that the function never reads. */
static void drop_arguments(shrinker *self, size_t line)
{
    const sample *source = &self->subject->source;
    while (line < source->count && shrinker_has_time(self)) {
        const sample_line *each = &source->lines[line];
        if ((each->kind != LINE_CALL || each->count == 0) &&
            (each->kind != LINE_RUN || each->count == 1)) {
            return;
        }
        sample changed = sample_copy(source);
        changed.lines[line].count--;
        if (!shrinker_try(self, changed)) {
            return;
        }
    }
}

void shrink_calls(shrinker *self)
{
    const sample *source = &self->subject->source;
    for (size_t i = 0; i < source->count && shrinker_has_time(self); i++) {
        sw_name native = called_by(&source->lines[i]);
        bool repeats = native == SW_CALL_DO_MULTICALL;
        native = repeats ? multicall_target(source) : native;
        if (native != SW_NO_NAME && native != SW_CALL_SET_MULTICALL &&
            (repeats || source->lines[i].kind == LINE_INSTRUCTION)) {
            call_directly(self, i, native);
        }
    }
    for (size_t i = 0; i < source->count; i++) {
        drop_arguments(self, i);
    }
}
