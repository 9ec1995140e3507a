/* Programs: nested constructs, each built round one opcode, so that every branch has somewhere to
 * go, loops end and the stack comes out even. */
#include "conformance/fuzz/draw/author.h"
#include "core/instruction.h"

enum {
    MOST_NESTED = 3, /* constructs in one block */
    MOST_TURNS = 5,
    MOST_PUSHED = 12,
    SHORTEST_GAP = 110,
    LONGEST_GAP = 330
};

static void draw_block(author *self);

static term new_label(author *self)
{
    return (term){TERM_LABEL, self->labels++, NULL};
}

static void place_label(author *self, term label)
{
    author_add(self, (sample_line){LINE_LABEL, SW_NO_NAME, 1, {label}});
}

static void add_jump(author *self, sw_name opcode, term to)
{
    author_add(self, (sample_line){LINE_INSTRUCTION, opcode, 1, {to}});
}

static void add_branch(author *self, sw_name opcode, uint32_t tested, term operand, term to)
{
    author_add(self,
               (sample_line){LINE_INSTRUCTION, opcode, 3, {term_register(tested), operand, to}});
}

/* Takes the branches and constants that reach across it past 7 or 8 bits, if there is room. */
static void draw_gap(author *self)
{
    if (self->gap_room >= SHORTEST_GAP) {
        uint32_t words = draw_between(self, SHORTEST_GAP,
                                      self->gap_room < LONGEST_GAP ? self->gap_room : LONGEST_GAP);
        self->gap_room -= words;
        author_add(self, (sample_line){LINE_GAP, SW_NO_NAME, 1, {term_value(words)}});
    }
}

/* Any opcode that leads to `to`, after what it needs. */
static void draw_leap(author *self, sw_name opcode, term to)
{
    const sw_syntax *syntax = sw_syntax_of(opcode);
    if (sw_syntax_operand_count(syntax) == SW_MAX_OPERANDS) {
        uint32_t tested = draw_source(self);
        uint32_t value = draw_value(self);
        term operand = term_value(draw_value_near(self, value));
        if (!draw_one_in(self, 4)) {
            author_move(self, tested, term_value(value));
        }
        if (syntax->operands[1].kind == SW_OPERAND_REGISTER) {
            uint32_t other = draw_source(self);
            author_move(self, other, operand);
            operand = term_register(other);
        }
        add_branch(self, opcode, tested, operand, to);
    } else if (opcode == SW_OP_BRAR || opcode == SW_OP_BSRR) {
        uint32_t pointer = draw_range(self, 1);
        author_move(self, pointer, to);
        add_jump(self, opcode, term_register(pointer));
    } else if (opcode == SW_OP_BRAZ) {
        uint32_t address = draw_span(self, self->regions[0], 1);
        author_add(self, line_given(SW_DATA_MEM, address, to));
        add_jump(self, opcode, term_fixed(address));
    } else {
        add_jump(self, opcode, to);
    }
}

static void draw_skip(author *self, sw_name opcode)
{
    term end = new_label(self);
    draw_leap(self, opcode, end);
    draw_block(self);
    if (self->gap_room >= SHORTEST_GAP) {
        add_jump(self, SW_OP_BRAF, end);
        draw_gap(self);
    }
    place_label(self, end);
}

/* A backward branch that is no loop, so that its operands can be anything. */
static void draw_detour(author *self, sw_name opcode)
{
    term test = new_label(self);
    term taken = new_label(self);
    term end = new_label(self);
    add_jump(self, SW_OP_BRAF, test);
    place_label(self, taken);
    draw_block(self);
    add_jump(self, SW_OP_BRAF, end);
    draw_gap(self);
    place_label(self, test);
    draw_leap(self, opcode, taken);
    draw_block(self);
    place_label(self, end);
}

static void draw_loop(author *self)
{
    static const sw_name tests[] = {SW_OP_DBGTB, SW_OP_BLEDF, SW_OP_JNEB, SW_OP_JLTB};
    sw_name test = tests[draw_between(self, 0, sizeof tests / sizeof *tests - 1)];
    uint32_t counter = draw_range(self, 1);
    uint32_t step = draw_between(self, 1, 3);
    uint32_t span = step * draw_between(self, 1, MOST_TURNS);
    bool counts_down = test == SW_OP_DBGTB || test == SW_OP_BLEDF;
    uint32_t start = counts_down ? span - draw_between(self, 0, 1) : draw_value(self);
    term top = new_label(self);
    term end = new_label(self);
    author_move(self, counter, term_value(start));
    place_label(self, top);
    if (test == SW_OP_BLEDF) {
        add_branch(self, test, counter, term_value(step), end);
    }
    draw_block(self);
    if (test == SW_OP_BLEDF) {
        add_jump(self, SW_OP_BRAB, top);
    } else if (test == SW_OP_DBGTB) {
        add_branch(self, test, counter, term_value(step), top);
    } else {
        term counted = term_register(counter);
        author_add(
            self,
            (sample_line){LINE_INSTRUCTION, SW_OP_ADD3C, 3, {counted, counted, term_value(step)}});
        add_branch(self, test, counter, term_value(start + span), top);
    }
    place_label(self, end);
}

static void draw_entry(author *self, sw_name opcode, term start)
{
    static const char *const vectors[][2] = {{"SPARE_VECTOR", "vector[SPARE_VECTOR]"},
                                             {"SPARE_VECTOR_LOW", "vector[SPARE_VECTOR_LOW]"},
                                             {"SPARE_VECTOR_HIGH", "vector[SPARE_VECTOR_HIGH]"}};
    if (opcode != SW_OP_CALL) {
        draw_leap(self, opcode, start);
        return;
    }
    const char *const *names = vectors[self->subroutines++ % (sizeof vectors / sizeof *vectors)];
    author_add(self, (sample_line){LINE_GIVEN, SW_VECTOR_MEM, 2, {term_named(names[1], 0), start}});
    add_jump(self, opcode, term_named(names[0], 0));
}

static void draw_subroutine(author *self, sw_name opcode)
{
    bool behind = opcode == SW_OP_BSRB || (opcode != SW_OP_BSRF && draw_one_in(self, 2));
    term start = new_label(self);
    term end = new_label(self);
    if (!behind) {
        draw_entry(self, opcode, start);
    }
    add_jump(self, SW_OP_BRAF, end);
    if (!behind) {
        draw_gap(self);
    }
    place_label(self, start);
    self->stack_room--;
    draw_block(self);
    self->stack_room++;
    author_add(self, (sample_line){.kind = LINE_INSTRUCTION, .name = SW_OP_RET});
    if (behind) {
        draw_gap(self);
    }
    place_label(self, end);
    if (behind) {
        draw_entry(self, opcode, start);
    }
}

/* Moves `count` words in ranges of any length. */
static void draw_stack_moves(author *self, sw_name opcode, uint32_t count)
{
    while (count > 0) {
        uint32_t length = draw_one_in(self, 2) ? count : draw_between(self, 1, count);
        uint32_t first = length > 1 ? draw_range(self, length) : draw_destination(self);
        author_add(self, (sample_line){LINE_INSTRUCTION,
                                       opcode,
                                       2,
                                       {term_register(first), term_register(first + length - 1)}});
        count -= length;
    }
}

static void draw_stack_use(author *self)
{
    uint32_t most =
        draw_one_in(self, 8) || self->stack_room < MOST_PUSHED ? self->stack_room : MOST_PUSHED;
    uint32_t count = draw_between(self, 1, most);
    draw_stack_moves(self, SW_OP_PUSH, count);
    self->stack_room -= count;
    draw_block(self);
    self->stack_room += count;
    draw_stack_moves(self, SW_OP_POP, count);
}

static void draw_around(author *self, sw_name opcode)
{
    const sw_syntax *syntax = sw_syntax_of(opcode);
    bool jumps_anywhere = opcode == SW_OP_BRAR || opcode == SW_OP_BRAZ;
    if (opcode == SW_OP_PUSH || opcode == SW_OP_POP) {
        if (self->stack_room > 0) {
            draw_stack_use(self);
        }
    } else if (opcode == SW_OP_BSRR || opcode == SW_OP_BSRF || opcode == SW_OP_BSRB ||
               opcode == SW_OP_CALL || opcode == SW_OP_RET) {
        if (self->stack_room > 0) {
            draw_subroutine(self, opcode == SW_OP_RET ? SW_OP_CALL : opcode);
        }
    } else if (sw_syntax_has(syntax, SW_OPERAND_BEHIND) ||
               (jumps_anywhere && draw_one_in(self, 2))) {
        draw_detour(self, opcode);
    } else if (sw_syntax_has(syntax, SW_OPERAND_AHEAD) || jumps_anywhere) {
        draw_skip(self, opcode);
    } else {
        draw_plain_instruction(self, opcode);
    }
}

/* A block with no fuel still leaves a mark, so that the way taken shows. */
static void draw_construct(author *self)
{
    if (self->fuel == 0) {
        author_move(self, draw_range(self, 1), term_value(1));
        return;
    }
    self->fuel--;
    if (draw_one_in(self, 16)) {
        draw_loop(self);
    } else if (self->stack_room > 0 && draw_one_in(self, 12)) {
        draw_call(self, true);
    } else {
        draw_around(self, (sw_name)draw_between(self, SW_FIRST_OPCODE, SW_LAST_OPCODE));
    }
}

static void draw_block(author *self)
{
    /* Mostly short, since all that a taken branch skips is wasted. */
    uint32_t count = draw_one_in(self, 3) ? draw_between(self, 1, MOST_NESTED) : 1;
    do {
        draw_construct(self);
    } while (--count > 0 && self->fuel > 0);
}

void draw_code(author *self)
{
    sample_line run = {LINE_RUN, SW_NO_NAME, 1, {new_label(self)}};
    bool with_arguments = !self->uses_scratch && draw_one_in(self, 6);
    while (with_arguments && run.count < MOST_TERMS && !draw_one_in(self, 8)) {
        run.terms[run.count++] = term_value(draw_value(self));
    }
    for (size_t i = 0; i < RECENT_REGISTERS; i++) {
        if (run.count > 1 && draw_one_in(self, 2)) {
            self->recent[i] = draw_between(self, 0, (uint32_t)run.count - 2);
            continue;
        }
        self->recent[i] = self->uses_scratch && i < RECENT_REGISTERS / 2
                              ? draw_between(self, 0, SW_SCRATCH_REGISTERS - 1)
                              : draw_range(self, 1);
        author_add(self,
                   line_given(SW_REGISTER_MEM, self->recent[i], term_value(draw_value(self))));
    }
    /* The wrapper for R0 to R15 takes a word. */
    self->stack_room = allowance_stack_words(self->allowed) - self->uses_scratch;
    place_label(self, run.terms[0]);
    while (self->fuel > 0) {
        draw_construct(self);
    }
    author_add(self, (sample_line){.kind = LINE_INSTRUCTION, .name = SW_OP_RET});
    author_add(self, run);
}
