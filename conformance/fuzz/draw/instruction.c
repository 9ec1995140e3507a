/* Instructions that do not branch, each after the moves that give it fit operands. */
#include "conformance/fuzz/draw/author.h"
#include "conformance/fuzz/opcode_kinds.h"

enum { SHORT_RANGE = 4, LONG_RANGE = 140, MOST_CONSTANTS = 8 };

/* Makes an operand hold a value. */
static void supply(author *self, sample_line *made, size_t index, uint32_t value)
{
    term *operand = &made->terms[index];
    if (operand->kind == TERM_REGISTER) {
        author_move(self, operand->number, term_value(value));
    } else if (sw_syntax_of(made->name)->operands[index].kind == SW_OPERAND_ZERO_PAGE) {
        author_add(self, line_given(SW_DATA_MEM, operand->number, term_value(value)));
    } else {
        operand->number = value;
    }
}

static void supply_division(author *self, sample_line *made)
{
    uint32_t dividend = draw_value(self) & INT32_MAX;
    uint32_t divisor = draw_value_near(self, dividend) & INT32_MAX;
    divisor >>= draw_one_in(self, 2) ? draw_between(self, 0, WORD_BITS - 2) : 0;
    divisor += divisor == 0;
    /* With no remainder, the signs do not matter. */
    if (draw_one_in(self, 4)) {
        dividend -= dividend % divisor;
        dividend = draw_one_in(self, 2) ? -dividend : dividend;
        divisor = draw_one_in(self, 2) ? -divisor : divisor;
    }
    supply(self, made, made->count - 2, dividend);
    supply(self, made, made->count - 1, divisor);
}

static uint32_t draw_shift(author *self)
{
    return draw_one_in(self, 4) ? draw_between(self, 0, 1) * (WORD_BITS - 1)
                                : draw_between(self, 0, WORD_BITS - 1);
}

static void supply_product(author *self, sample_line *made)
{
    uint32_t bits = draw_between(self, 1, WORD_BITS - 2);
    supply(self, made, 0, (uint32_t)((int32_t)draw_value(self) / (1 << bits)));
    supply(self, made, 1, (uint32_t)((int32_t)draw_value(self) / (1 << (WORD_BITS - 1 - bits))));
    supply(self, made, 2, draw_shift(self));
}

static void supply_arithmetic(author *self, sample_line *made)
{
    if (opcode_divides(made->name)) {
        supply_division(self, made);
    } else if (opcode_shifts(made->name)) {
        supply(self, made, 2, draw_shift(self));
    } else if (opcode_is_fixed_point(made->name)) {
        supply_product(self, made);
    } else {
        uint32_t value = draw_value(self);
        bool related = draw_one_in(self, 3);
        for (size_t i = 0; related && i < made->count; i++) {
            supply(self, made, i, draw_value_near(self, value));
        }
    }
}

static void draw_arithmetic(author *self, sw_name opcode)
{
    const sw_syntax *syntax = sw_syntax_of(opcode);
    sample_line made = {LINE_INSTRUCTION, opcode, sw_syntax_operand_count(syntax), {{0}}};
    for (size_t i = made.count; i-- > 0;) {
        sw_operand_kind kind = syntax->operands[i].kind;
        if (kind == SW_OPERAND_REGISTER) {
            made.terms[i] = term_register(i == 0 ? draw_destination(self) : draw_source(self));
        } else if (kind == SW_OPERAND_ZERO_PAGE) {
            made.terms[i] = term_value(draw_span(self, self->regions[0], 1));
        } else {
            made.terms[i] = term_value(draw_value(self));
        }
    }
    supply_arithmetic(self, &made);
    author_add(self, made);
}

static void draw_constants(author *self)
{
    uint32_t count = draw_between(self, 1, MOST_CONSTANTS);
    uint32_t first = draw_range(self, count);
    sample_line made = {LINE_INSTRUCTION,
                        SW_OP_MOVE3C,
                        2,
                        {term_register(first), term_register(first + count - 1)}};
    while (made.count < 2 + count) {
        made.terms[made.count++] = term_value(draw_value(self));
    }
    author_add(self, made);
}

/* Draws the pointer and any offset of an access to `count` elements. */
static void draw_pointer(author *self, sample_line *made, uint32_t count)
{
    sw_operand_kind kind = sw_syntax_of(made->name)->operands[0].kind;
    if (kind == SW_OPERAND_ZERO_PAGE) {
        made->terms[made->count++] = term_value(draw_span(self, self->regions[0], 1));
        return;
    }
    term address = draw_address(self, count);
    uint32_t pointer = draw_range(self, 1);
    made->terms[made->count++] = term_register(pointer);
    if (kind == SW_OPERAND_OFFSET || kind == SW_OPERAND_INDEXED) {
        int32_t offset = kind == SW_OPERAND_OFFSET
                             ? (int32_t)(draw_value(self) & UINT8_MAX) + INT8_MIN
                             : (int32_t)draw_value(self) % (1 << 20);
        uint32_t within = address.number & SW_OFFSET_MASK;
        uint32_t step = offset > (int32_t)within ? within : (uint32_t)offset;
        address.number -= step;
        made->terms[made->count++] =
            kind == SW_OPERAND_OFFSET ? term_value(step) : term_register(draw_range(self, 1));
        if (kind == SW_OPERAND_INDEXED) {
            author_move(self, made->terms[1].number, term_value(step));
        }
    }
    author_move(self, pointer, address);
}

static void draw_transfer(author *self, sw_name opcode)
{
    bool ranged = sw_syntax_has(sw_syntax_of(opcode), SW_OPERAND_RANGE_END);
    uint32_t count = opcode_parts(opcode);
    if (ranged) {
        count = draw_between(self, 1, draw_one_in(self, 16) ? LONG_RANGE : SHORT_RANGE);
    }
    sample_line made = {.kind = LINE_INSTRUCTION, .name = opcode};
    draw_pointer(self, &made, count);
    uint32_t first = ranged && count > 1 ? draw_range(self, count) : draw_destination(self);
    if (made.terms[0].kind == TERM_REGISTER && (!ranged || count == 1) && draw_one_in(self, 8) &&
        sw_syntax_of(opcode)->operands[0].kind != SW_OPERAND_ADVANCING) {
        first = made.terms[made.count - 1].kind == TERM_REGISTER && draw_one_in(self, 2)
                    ? made.terms[made.count - 1].number
                    : made.terms[0].number;
    }
    made.terms[made.count++] = term_register(first);
    if (ranged) {
        made.terms[made.count++] = term_register(first + count - 1);
    }
    author_add(self, made);
}

void draw_plain_instruction(author *self, sw_name opcode)
{
    if (opcode == SW_OP_MOVE3C) {
        draw_constants(self);
    } else if (opcode_transfers(opcode)) {
        draw_transfer(self, opcode);
    } else if (!opcode_is_fixed_point(opcode) ||
               self->allowed->follows[reliance_of_fixed_point(opcode)]) {
        draw_arithmetic(self, opcode);
    }
}
