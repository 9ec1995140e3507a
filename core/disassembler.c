#include "core/disassembler.h"

#include "core/assembler.h"
#include "core/describe.h"
#include "core/instruction.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { COMMENT_COLUMN = 44, SHORTEST_FILL = 8, TELLING_SCORE = 4 };
enum { IS_CONSTANT = 1, IS_TARGET = 2 };

typedef struct {
    const sw_constants *constants;
    const uint32_t *words;
    size_t count;
    uint32_t origin;
    uint8_t *marks; /* for each word and for the end; NULL where there are no labels */
    sw_buffer *out;
} listing;

typedef struct {
    size_t index;
    uint32_t word;
    sw_name opcode;          /* or SW_NO_NAME */
    const sw_syntax *syntax; /* NULL if no mnemonic says just this word */
    int64_t target;          /* as an index */
    bool has_target;
} decoded;

static bool uses_constant(const sw_syntax *syntax)
{
    return sw_syntax_has(syntax, SW_OPERAND_CONSTANT) ||
           sw_syntax_has(syntax, SW_OPERAND_CONSTANTS);
}

static uint32_t run_length(uint32_t word, sw_operand_kind kind)
{
    if (kind == SW_OPERAND_CONSTANTS) {
        return sw_field_get(SW_FIELD_N1, word) - sw_field_get(SW_FIELD_N2, word) + 1;
    }
    return kind == SW_OPERAND_CONSTANT;
}

/* Whether the operand's text would lead the assembler back to its field. */
static bool decode_operand(const listing *self, const sw_operand_syntax *operand, decoded *item)
{
    uint32_t field = sw_field_get(operand->field, item->word);
    size_t next = item->index + 1;
    switch (operand->kind) {
    case SW_OPERAND_RANGE_END:
        return field >= sw_field_get(operand[-1].field, item->word);
    case SW_OPERAND_CONSTANT:
    case SW_OPERAND_CONSTANTS:
        return next + field + run_length(item->word, operand->kind) <= self->count;
    case SW_OPERAND_AHEAD:
    case SW_OPERAND_BEHIND:
        item->has_target = true;
        item->target =
            (int64_t)next + (operand->kind == SW_OPERAND_AHEAD ? field : -(int64_t)field);
        return item->target + self->origin >= 0 && item->target + self->origin <= UINT32_MAX &&
               (field > 0 || operand->kind == SW_OPERAND_AHEAD);
    default:
        return true;
    }
}

static decoded decode(const listing *self, size_t index)
{
    decoded item = {.index = index, .word = self->words[index]};
    item.opcode = sw_constants_find(self->constants, SW_GROUP_OPCODE, item.word >> SW_OPCODE_SHIFT);
    if (item.opcode == SW_NO_NAME) {
        return item;
    }
    const sw_syntax *syntax = sw_syntax_of(item.opcode);
    uint32_t used = UINT32_MAX << SW_OPCODE_SHIFT;
    if (sw_syntax_has(syntax, SW_OPERAND_OFFSET) || sw_syntax_has(syntax, SW_OPERAND_INDEXED)) {
        used |= sw_field_bits(SW_FIELD_N1, UINT32_MAX);
    }
    for (size_t i = 0; i < sw_syntax_operand_count(syntax); i++) {
        if (!decode_operand(self, &syntax->operands[i], &item)) {
            return item;
        }
        used |= sw_field_bits(syntax->operands[i].field, UINT32_MAX);
    }
    item.syntax = (item.word & ~used) == 0 ? syntax : NULL;
    return item;
}

static bool is_inside(const listing *self, int64_t index)
{
    return index >= 0 && (uint64_t)index <= self->count;
}

static void put_address(const listing *self, int64_t index)
{
    bool labelled =
        self->marks != NULL && is_inside(self, index) && (self->marks[index] & IS_TARGET) != 0;
    sw_buffer_printf(self->out, labelled ? "L%04" PRIX32 : "0x%04" PRIX32,
                     (uint32_t)(index + self->origin));
}

static void put_vector(const listing *self, uint32_t index)
{
    sw_name name = sw_constants_find_vector(self->constants, index);
    if (name != SW_NO_NAME) {
        sw_buffer_puts(self->out, sw_name_text(name));
    } else {
        sw_word_describe(index, self->out);
    }
}

static void put_operand(const listing *self, const decoded *item, sw_operand_syntax operand)
{
    static const char *const around[][2] = {
        [SW_OPERAND_REGISTER] = {"r", ""},  [SW_OPERAND_RANGE_END] = {"r", ""},
        [SW_OPERAND_LITERAL] = {"", ""},    [SW_OPERAND_ZERO_PAGE] = {"[", "]"},
        [SW_OPERAND_POINTER] = {"[r", "]"}, [SW_OPERAND_ADVANCING] = {"[r", "]+"}};
    uint32_t field = sw_field_get(operand.field, item->word);
    uint32_t second = sw_field_get(SW_FIELD_N1, item->word);
    switch (operand.kind) {
    case SW_OPERAND_VECTOR:
        put_vector(self, field);
        break;
    case SW_OPERAND_CONSTANT:
    case SW_OPERAND_CONSTANTS:
        for (uint32_t i = 0; i < run_length(item->word, operand.kind); i++) {
            sw_buffer_puts(self->out, i > 0 ? ", " : "");
            sw_word_describe(self->words[item->index + 1 + field + i], self->out);
        }
        break;
    case SW_OPERAND_AHEAD:
    case SW_OPERAND_BEHIND:
        put_address(self, item->target);
        break;
    case SW_OPERAND_OFFSET:
        sw_buffer_printf(self->out, "[r%" PRIu32 ", %d]", field, (int8_t)second);
        break;
    case SW_OPERAND_INDEXED:
        sw_buffer_printf(self->out, "[r%" PRIu32 ", r%" PRIu32 "]", field, second);
        break;
    default:
        sw_buffer_printf(self->out, "%s%" PRIu32 "%s", around[operand.kind][0], field,
                         around[operand.kind][1]);
    }
}

static void put_mnemonic(const listing *self, const decoded *item)
{
    sw_buffer_puts(self->out, item->syntax->mnemonic);
    for (size_t i = 0; i < sw_syntax_operand_count(item->syntax); i++) {
        const sw_operand_syntax *operand = &item->syntax->operands[i];
        bool repeats =
            operand->kind == SW_OPERAND_RANGE_END &&
            sw_field_get(operand->field, item->word) == sw_field_get(operand[-1].field, item->word);
        if (!repeats) {
            sw_buffer_puts(self->out, i > 0 ? ", " : " ");
            put_operand(self, item, *operand);
        }
    }
}

static void put_exact(const decoded *item, sw_buffer *out)
{
    if (item->opcode == SW_NO_NAME) {
        sw_buffer_puts(out, "@word ");
        sw_word_describe(item->word, out);
        return;
    }
    sw_buffer_printf(out, "%s %" PRIu32 ", %" PRIu32 ", %" PRIu32, sw_name_text(item->opcode),
                     sw_field_get(SW_FIELD_N2, item->word), sw_field_get(SW_FIELD_N1, item->word),
                     sw_field_get(SW_FIELD_N0, item->word));
}

void sw_disassemble_one(const sw_constants *constants, const uint32_t *words, size_t count,
                        size_t index, uint32_t origin, sw_buffer *out)
{
    const listing self = {constants, words, count, origin, NULL, out};
    decoded item = decode(&self, index);
    if (item.syntax != NULL) {
        put_mnemonic(&self, &item);
    } else {
        put_exact(&item, out);
    }
}

static void mark_words(const listing *self)
{
    for (size_t index = 0; index < self->count; index++) {
        decoded item = decode(self, index);
        if (item.syntax == NULL || (self->marks[index] & IS_CONSTANT) != 0) {
            continue;
        }
        if (item.has_target && is_inside(self, item.target)) {
            self->marks[item.target] |= IS_TARGET;
        }
        for (size_t i = 0; i < SW_MAX_OPERANDS; i++) {
            sw_operand_syntax operand = item.syntax->operands[i];
            for (uint32_t k = 0; k < run_length(item.word, operand.kind); k++) {
                self->marks[index + 1 + sw_field_get(operand.field, item.word) + k] |= IS_CONSTANT;
            }
        }
    }
}

/* How many words from `index` on have the same marks, and unless they are a pool, the same value.
 */
static size_t alike(const listing *self, size_t index, bool as_pool)
{
    size_t end = index + 1;
    while (end < self->count && self->marks[end] == (self->marks[index] & IS_CONSTANT) &&
           (as_pool || self->words[end] == self->words[index])) {
        end++;
    }
    return end - index;
}

/* Writes one statement and returns how many words it stands for. With `pooled`, the constants are
 * left for the assembler to place. Without, what uses one is exact, and has its meaning beside it.
 */
static size_t put_line(const listing *self, size_t index, bool pooled)
{
    size_t line_start = self->out->size;
    sw_buffer_puts(self->out, "        ");
    decoded item = decode(self, index);
    bool is_constant = (self->marks[index] & IS_CONSTANT) != 0;
    if (is_constant) {
        item = (decoded){.word = item.word, .opcode = SW_NO_NAME};
    }
    bool explained = !pooled && item.syntax != NULL && uses_constant(item.syntax);
    size_t length = item.syntax == NULL ? alike(self, index, is_constant && pooled) : 1;
    if (is_constant && pooled) {
        sw_buffer_puts(self->out, "@pool");
    } else if (length >= SHORTEST_FILL) {
        sw_buffer_printf(self->out, "@fill %zu, ", length);
        sw_word_describe(item.word, self->out);
    } else {
        length = 1;
        if (item.syntax != NULL && !explained) {
            put_mnemonic(self, &item);
        } else {
            put_exact(&item, self->out);
        }
    }
    size_t width = self->out->size - line_start;
    sw_buffer_printf(self->out, "%*s; %04" PRIX32 "  %08" PRIX32 "%s",
                     width < COMMENT_COLUMN ? (int)(COMMENT_COLUMN - width) : 1, "",
                     (uint32_t)(self->origin + index), item.word, explained ? "  " : "");
    if (explained) {
        put_mnemonic(self, &item);
    }
    sw_buffer_puts(self->out, "\n");
    return length;
}

static void put_listing(const listing *self, bool pooled)
{
    for (size_t index = 0;; index += put_line(self, index, pooled)) {
        if ((self->marks[index] & IS_TARGET) != 0) {
            put_address(self, (int64_t)index);
            sw_buffer_puts(self->out, ":\n");
        }
        if (index == self->count) {
            return;
        }
    }
}

static bool assembles_back(const listing *self, const char *text)
{
    const sw_assembly_options options = {.constants = self->constants, .origin = self->origin};
    sw_program program;
    bool same = sw_assemble(text, &options, &program, NULL) && program.count == self->count &&
                (self->count == 0 ||
                 memcmp(program.words, self->words, self->count * sizeof *self->words) == 0);
    sw_program_free(&program);
    return same;
}

void sw_disassemble(const sw_constants *constants, const uint32_t *words, size_t count,
                    uint32_t origin, sw_buffer *out)
{
    uint8_t *marks = calloc(count + 1, 1);
    if (marks == NULL) {
        out->failed = true;
        return;
    }
    const listing self = {constants, words, count, origin, marks, out};
    mark_words(&self);
    /* The pooled listing reads better, but holds only if we would place the pools just as they are.
     */
    size_t start = out->size;
    put_listing(&self, true);
    if (!out->failed && !assembles_back(&self, sw_buffer_text(out) + start)) {
        sw_buffer_truncate(out, start);
        put_listing(&self, false);
    }
    free(marks);
}

size_t sw_code_score(const sw_constants *constants, const uint32_t *words, size_t count)
{
    const listing self = {.constants = constants, .words = words, .count = count};
    size_t score = 0;
    for (size_t index = 0; index < count; index++) {
        decoded item = decode(&self, index);
        if (item.syntax == NULL || (item.has_target && !is_inside(&self, item.target))) {
            continue;
        }
        /* Most words pass for some instruction. Few refer to another word, or are a clean ret. */
        score += item.has_target || uses_constant(item.syntax) ||
                         sw_syntax_operand_count(item.syntax) == 0
                     ? TELLING_SCORE
                     : 1;
    }
    return score;
}
