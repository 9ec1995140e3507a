/* The passes that change which lines a case has. Labels always stay, so every branch keeps a
 * target. */
#include "conformance/fuzz/shrink/shrinker.h"

enum { SLIDING_CHUNK = 3, MOST_FOLDED = 16, MOST_INPUTS = 32 };

/* Without up to `count` lines other than labels, from `first` on. Sets `end` to the line after. */
static sample without(const sample *source, size_t first, size_t count, size_t *end)
{
    sample rest = {0};
    *end = first;
    for (size_t i = 0; i < source->count; i++) {
        if (i >= first && count > 0 && source->lines[i].kind != LINE_LABEL) {
            count--;
            *end = i + 1;
        } else {
            sample_insert(&rest, rest.count, source->lines[i]);
        }
    }
    return rest;
}

static void drop_chunks(shrinker *self, size_t count)
{
    const sample *source = &self->subject->source;
    for (size_t first = 0; first < source->count && shrinker_has_time(self);) {
        size_t end = first + 1;
        if (source->lines[first].kind == LINE_LABEL ||
            !shrinker_try(self, without(source, first, count, &end))) {
            first = count <= SLIDING_CHUNK ? first + 1 : end;
        }
    }
}

void shrink_by_dropping(shrinker *self)
{
    for (size_t count = self->subject->source.count / 2; count > SLIDING_CHUNK; count /= 2) {
        drop_chunks(self, count);
    }
    for (size_t count = 1; count <= SLIDING_CHUNK; count++) {
        drop_chunks(self, count);
    }
}

/* R0 to R15 can be given only to code that is run with no arguments. */
static bool can_give(const sample_line *action, place at)
{
    return !place_is_scratch(at) || (action->kind == LINE_RUN && action->count == 1);
}

static bool gives(const sample_line *each, place at)
{
    return each->kind == LINE_GIVEN && each->terms[0].name == NULL &&
           place_equals((place){each->name, each->terms[0].number}, at);
}

/* The index of the step's line that gives a place, or else of its action. */
static size_t find_given(const sample *source, size_t action, place at)
{
    for (size_t i = action; i-- > 0;) {
        const sample_line *each = &source->lines[i];
        if (line_is_action(each)) {
            break;
        }
        if (gives(each, at)) {
            return i;
        }
    }
    return action;
}

/* Gives a value to the step whose action is at `*action`, which moves if a line is added. */
static void give(sample *changed, size_t *action, const effect *given)
{
    size_t index = find_given(changed, *action, given->at);
    sample_line added = line_given(given->at.memory, given->at.offset, given->value);
    if (index < *action) {
        changed->lines[index] = added;
    } else {
        sample_insert(changed, (*action)++, added);
    }
}

/* Drops an instruction, and gives its step what it first wrote. */
static bool fold(shrinker *self, size_t line)
{
    const specimen *subject = self->subject;
    const effect *next = subject->effects;
    const effect *end = next + subject->effect_count;
    while (next < end && (next->line != line || !next->written)) {
        next++;
    }
    if (next == end) {
        return false;
    }
    sample changed = sample_copy(&subject->source);
    sample_remove(&changed, line);
    size_t action = next->action - (next->action > line);
    for (size_t i = 0; next < end && next->line == line && i < MOST_FOLDED; next++) {
        if (next->written && can_give(&changed.lines[action], next->at)) {
            give(&changed, &action, next);
            i++;
        }
    }
    return shrinker_try(self, changed);
}

void shrink_by_folding(shrinker *self)
{
    const sample *source = &self->subject->source;
    for (size_t i = 0; i < source->count && shrinker_has_time(self);) {
        i += source->lines[i].kind != LINE_INSTRUCTION || !fold(self, i);
    }
}

/* An instruction that only shows which way the code went gives way to a move, and so is cleared. */
void shrink_by_marking(shrinker *self)
{
    const sample *source = &self->subject->source;
    const term marked = term_register(SW_REGISTER_COUNT - 1);
    for (size_t i = 0; i < source->count && shrinker_has_time(self); i++) {
        if (source->lines[i].kind == LINE_INSTRUCTION && source->lines[i].name != SW_OP_MOVE3C) {
            sample changed = sample_copy(source);
            changed.lines[i] =
                (sample_line){LINE_INSTRUCTION, SW_OP_MOVE3C, 3, {marked, marked, term_value(1)}};
            shrinker_try(self, changed);
        }
    }
}

static bool is_first_touch(const specimen *subject, size_t index)
{
    const effect *wanted = &subject->effects[index];
    for (size_t i = 0; i < index; i++) {
        const effect *earlier = &subject->effects[i];
        if (place_equals(earlier->at, wanted->at) &&
            (earlier->action == wanted->action || !place_is_scratch(wanted->at))) {
            return false;
        }
    }
    return true;
}

/* Spells out what the case reads of the harness's pattern, so that a reader sees it and it can be
 * made simpler. */
void shrink_by_listing_inputs(shrinker *self)
{
    const specimen *subject = self->subject;
    sample changed = sample_copy(&subject->source);
    size_t added = 0;
    for (size_t i = 0; i < subject->effect_count && added < MOST_INPUTS; i++) {
        const effect *each = &subject->effects[i];
        size_t action = each->action + added;
        if (!each->written && can_give(&changed.lines[action], each->at) &&
            find_given(&changed, action, each->at) == action && is_first_touch(subject, i)) {
            give(&changed, &action, each);
            added++;
        }
    }
    if (added > 0) {
        shrinker_try(self, changed);
    } else {
        sample_free(&changed);
    }
}
