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
