#include "conformance/fuzz/sample.h"

#include "core/instruction.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

void sample_free(sample *self)
{
    free(self->lines);
    *self = (sample){0};
}

sample sample_copy(const sample *source)
{
    sample copy = {0};
    for (size_t i = 0; i < source->count; i++) {
        sample_insert(&copy, i, source->lines[i]);
    }
    return copy;
}

void sample_insert(sample *self, size_t index, sample_line added)
{
    self->lines = alloc_grow(self->lines, self->count, sizeof *self->lines);
    memmove(self->lines + index + 1, self->lines + index,
            (self->count++ - index) * sizeof *self->lines);
    self->lines[index] = added;
}

void sample_remove(sample *self, size_t index)
{
    memmove(self->lines + index, self->lines + index + 1,
            (--self->count - index) * sizeof *self->lines);
}

size_t sample_size(const sample *self)
{
    size_t size = 0;
    for (size_t i = 0; i < self->count; i++) {
        size += self->lines[i].kind == LINE_INSTRUCTION || self->lines[i].kind == LINE_CALL;
    }
    return size;
}

bool sample_runs_from_start(const sample *self, const sample_line *action)
{
    for (size_t i = 0; action->kind == LINE_RUN && i < self->count; i++) {
        const sample_line *each = &self->lines[i];
        if (each->kind == LINE_INSTRUCTION || each->kind == LINE_GAP) {
            return false;
        }
        if (each->kind == LINE_LABEL && each->terms[0].number == action->terms[0].number) {
            return true;
        }
    }
    return false;
}

void sample_find_labels(const sample *self, bool used[MOST_LABELS])
{
    for (size_t i = 0; i < self->count; i++) {
        const sample_line *each = &self->lines[i];
        for (size_t k = sample_runs_from_start(self, each);
             each->kind != LINE_LABEL && k < each->count; k++) {
            if (each->terms[k].kind == TERM_LABEL) {
                used[each->terms[k].number] = true;
            }
        }
    }
}

sample_line line_given(sw_name memory, uint32_t offset, term value)
{
    term where = memory == SW_REGISTER_MEM ? term_register(offset) : term_fixed(offset);
    return (sample_line){LINE_GIVEN, memory, 2, {where, value}};
}

bool line_ends_range(const sample_line *self, size_t index)
{
    return self->kind == LINE_INSTRUCTION && index < SW_MAX_OPERANDS &&
           sw_syntax_of(self->name)->operands[index].kind == SW_OPERAND_RANGE_END;
}

sw_name term_native(term value)
{
    sw_name name = value.name != NULL ? sw_name_parse(value.name) : SW_NO_NAME;
    return sw_name_group(name) == SW_GROUP_NATIVE ? name : SW_NO_NAME;
}
