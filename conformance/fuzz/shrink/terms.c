/* The passes that make operands plainer. A change that is taken may cost the case a line, so each
 * pass looks its place up again after every try. */
#include "conformance/fuzz/shrink/shrinker.h"

#include <string.h>

enum { FIRST_CONSTANT = 2 };

/* Takes registers off one end of the range that ends at term `index`. */
static bool cut_range(shrinker *self, size_t line, size_t index, uint32_t count, bool at_start)
{
    sample changed = sample_copy(&self->subject->source);
    sample_line *cut = &changed.lines[line];
    if (at_start) {
        cut->terms[index - 1].number += count;
    } else {
        cut->terms[index].number -= count;
    }
    if (cut->name == SW_OP_MOVE3C) {
        cut->count -= count;
        term *constants = cut->terms + FIRST_CONSTANT;
        memmove(constants, constants + (at_start ? count : 0),
                (cut->count - FIRST_CONSTANT) * sizeof *constants);
    }
    return shrinker_try(self, changed);
}

/* The index of the term that ends a range of two or more registers, or 0. */
static size_t find_range(const sample_line *each)
{
    for (size_t k = 1; k < each->count; k++) {
        if (line_ends_range(each, k) && each->terms[k].number > each->terms[k - 1].number) {
            return k;
        }
    }
    return 0;
}

static bool narrow(shrinker *self, size_t line)
{
    const sample_line *each = &self->subject->source.lines[line];
    size_t index = find_range(each);
    uint32_t spare = index > 0 ? each->terms[index].number - each->terms[index - 1].number : 0;
    for (uint32_t count = spare; count > 0; count /= 2) {
        if (cut_range(self, line, index, count, false) ||
            cut_range(self, line, index, count, true)) {
            return true;
        }
    }
    return false;
}

void shrink_ranges(shrinker *self)
{
    for (size_t i = 0; i < self->subject->source.count && shrinker_has_time(self);) {
        i += !narrow(self, i);
    }
}

/* One that is part of a range, or may be an argument of a call, has to keep its number. */
typedef enum { REGISTER_FREE, REGISTER_NAMED, REGISTER_BOUND } register_use;

static void survey_registers(const sample *source, register_use uses[SW_REGISTER_COUNT])
{
    for (size_t i = 0; i < source->count; i++) {
        const sample_line *each = &source->lines[i];
        for (size_t k = 0; k < each->count; k++) {
            if (each->terms[k].kind == TERM_REGISTER &&
                uses[each->terms[k].number] == REGISTER_FREE) {
                uses[each->terms[k].number] = REGISTER_NAMED;
            }
        }
        size_t end = find_range(each);
        for (uint32_t number = each->terms[end > 0 ? end - 1 : 0].number;
             end > 0 && number <= each->terms[end].number; number++) {
            uses[number] = REGISTER_BOUND;
        }
        for (size_t k = 0; each->name == SW_OP_CALL && k < SW_SCRATCH_REGISTERS; k++) {
            uses[k] = REGISTER_BOUND;
        }
    }
}

static void rename_register(shrinker *self, uint32_t from, uint32_t to)
{
    sample changed = sample_copy(&self->subject->source);
    for (size_t i = 0; i < changed.count; i++) {
        for (size_t k = 0; k < changed.lines[i].count; k++) {
            term *each = &changed.lines[i].terms[k];
            each->number = each->kind == TERM_REGISTER && each->number == from ? to : each->number;
        }
    }
    shrinker_try(self, changed);
}

void shrink_registers(shrinker *self)
{
    for (uint32_t number = 0; number < SW_REGISTER_COUNT && shrinker_has_time(self); number++) {
        register_use uses[SW_REGISTER_COUNT] = {0};
        survey_registers(&self->subject->source, uses);
        uint32_t lowest = SW_SCRATCH_REGISTERS;
        while (lowest < UINT8_MAX && uses[lowest] != REGISTER_FREE) {
            lowest++;
        }
        if (uses[number] == REGISTER_NAMED && (number < SW_SCRATCH_REGISTERS || lowest < number)) {
            rename_register(self, number, lowest);
        }
    }
}

static uint32_t magnitude(uint32_t value)
{
    return value > INT32_MAX ? -value : value;
}

/* A smaller magnitude is simpler, and then a positive sign. */
static bool is_simpler(uint32_t value, uint32_t than)
{
    return magnitude(value) != magnitude(than) ? magnitude(value) < magnitude(than) : value < than;
}

static bool simplify(shrinker *self, size_t line, size_t index)
{
    const sample *source = &self->subject->source;
    uint32_t value = source->lines[line].terms[index].number;
    uint32_t size = magnitude(value);
    uint32_t sign = value > INT32_MAX ? UINT32_MAX : 1;
    uint32_t top = size > 0 ? 1U << (31 - __builtin_clz(size)) : 0;
    const uint32_t choices[] = {0,
                                1,
                                sign,
                                2,
                                size,
                                sign * top,
                                sign * (size >> 8),
                                value & ~SW_OFFSET_MASK,
                                sign * (size / 2),
                                sign * (top | (size & top / 2)),
                                sign * (size & ~(uint32_t)UINT16_MAX),
                                sign * (size & ~(uint32_t)UINT8_MAX),
                                size <= UINT8_MAX ? value - sign : value};
    for (size_t i = 0; i < sizeof choices / sizeof *choices && shrinker_has_time(self); i++) {
        bool fresh = is_simpler(choices[i], value);
        for (size_t k = 0; k < i; k++) {
            fresh = fresh && choices[k] != choices[i];
        }
        if (fresh) {
            sample changed = sample_copy(source);
            changed.lines[line].terms[index].number = choices[i];
            if (shrinker_try(self, changed)) {
                return true;
            }
        }
    }
    return false;
}

/* Where a fault needs two operands to be equal, they can only change together. */
static void simplify_together(shrinker *self, uint32_t value)
{
    for (uint32_t choice = 0; choice <= 1 && is_simpler(choice, value); choice++) {
        sample changed = sample_copy(&self->subject->source);
        size_t count = 0;
        for (size_t i = 0; i < changed.count; i++) {
            for (size_t k = 0; k < changed.lines[i].count; k++) {
                term *each = &changed.lines[i].terms[k];
                if (each->kind == TERM_VALUE && each->name == NULL && each->number == value) {
                    each->number = choice;
                    count++;
                }
            }
        }
        if (count < 2) {
            sample_free(&changed);
        } else if (shrinker_try(self, changed)) {
            return;
        }
    }
}

void shrink_values(shrinker *self)
{
    const sample *source = &self->subject->source;
    for (size_t i = 0; i < source->count; i++) {
        for (size_t k = 0;
             i < source->count && k < source->lines[i].count && shrinker_has_time(self);) {
            term each = source->lines[i].terms[k];
            if (each.kind != TERM_VALUE) {
                k++;
            } else if (!simplify(self, i, k)) {
                simplify_together(self, each.number);
                k++;
            }
        }
    }
}
