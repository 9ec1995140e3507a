#include "conformance/fuzz/draw/author.h"

#include "conformance/fuzz/opcode_kinds.h"
#include "support/random.h"

enum { UNMAPPED_ODDS = 60 };

uint32_t draw_between(author *self, uint32_t least, uint32_t most)
{
    return least + random_below(&self->random, most - least + 1);
}

bool draw_one_in(author *self, uint32_t odds)
{
    return random_below(&self->random, odds) == 0;
}

static uint32_t draw_bit(author *self)
{
    static const uint32_t edges[] = {7, 8, 15, 16, 23, 24, 30, 31, 31};
    return 1U << (draw_one_in(self, 2)
                      ? draw_between(self, 0, WORD_BITS - 1)
                      : edges[draw_between(self, 0, sizeof edges / sizeof *edges - 1)]);
}

uint32_t draw_value(author *self)
{
    uint32_t nudge = draw_between(self, 0, 2) - 1;
    uint32_t any = (uint32_t)random_next(&self->random);
    switch (draw_between(self, 0, 7)) {
    case 0:
        return nudge;
    case 1:
        return draw_between(self, 0, 40) - 20;
    case 2:
    case 3:
        return draw_bit(self) + nudge;
    case 4:
        return nudge - draw_bit(self);
    case 5:
        return any >> draw_between(self, 0, WORD_BITS - 1);
    default:
        return any;
    }
}

uint32_t draw_value_near(author *self, uint32_t other)
{
    switch (draw_between(self, 0, 6)) {
    case 0:
    case 1:
        return other;
    case 2:
        return draw_one_in(self, 2) ? other + 1 : other - 1;
    case 3:
        return other ^ draw_bit(self);
    case 4:
        return draw_one_in(self, 2) ? ~other : ~other | draw_bit(self);
    default:
        return draw_value(self);
    }
}

uint32_t draw_range(author *self, uint32_t count)
{
    static const uint32_t edges[] = {0, SW_SCRATCH_REGISTERS, INT8_MAX + 1, SW_REGISTER_COUNT};
    uint32_t least = self->uses_scratch ? 0 : SW_SCRATCH_REGISTERS;
    uint32_t first = 0;
    do {
        first = draw_between(self, least, UINT8_MAX);
        if (draw_one_in(self, 3)) {
            first = edges[draw_between(self, 0, sizeof edges / sizeof *edges - 1)];
            first -= draw_between(self, 0, count);
        }
    } while (first < least || first > SW_REGISTER_COUNT - count ||
             (first + count > SHADOW_REGISTERS && first < SHADOW_REGISTERS + SW_SCRATCH_REGISTERS));
    return first;
}

uint32_t draw_source(author *self)
{
    return self->recent[draw_between(self, 0, RECENT_REGISTERS - 1)];
}

uint32_t draw_destination(author *self)
{
    uint32_t *slot = &self->recent[draw_between(self, 0, RECENT_REGISTERS - 1)];
    if (draw_one_in(self, 2)) {
        *slot = draw_range(self, 1);
    }
    return *slot;
}

region draw_region(author *self, uint32_t size, uint32_t bits)
{
    uint32_t start = draw_between(self, 0, self->region_count - 1);
    for (uint32_t i = 0; i < self->region_count; i++) {
        region each = self->regions[(start + i) % self->region_count];
        if (each.size >= size && (bits == 0 || each.bits == bits)) {
            return each;
        }
    }
    return self->regions[0];
}

uint32_t draw_span(author *self, region within, uint32_t count)
{
    uint32_t last = within.size - (count > 0 ? count : 1);
    if (draw_one_in(self, 4)) {
        return within.first + (draw_one_in(self, 2) ? last : 0);
    }
    return within.first + draw_between(self, 0, last);
}

term draw_address(author *self, uint32_t count)
{
    if (draw_one_in(self, UNMAPPED_ODDS)) {
        return term_named("UNMAPPED", draw_between(self, UINT8_MAX, UINT16_MAX));
    }
    return term_value(draw_span(self, draw_region(self, count, 0), count));
}

void author_add(author *self, sample_line added)
{
    sample_insert(&self->out, self->out.count, added);
}

void author_move(author *self, uint32_t destination, term value)
{
    term to = term_register(destination);
    author_add(self, (sample_line){LINE_INSTRUCTION, SW_OP_MOVE3C, 3, {to, to, value}});
}
