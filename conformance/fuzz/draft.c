#include "conformance/fuzz/draft.h"

#include "core/instruction.h"
#include "support/alloc.h"

#include <stdlib.h>

enum { LARGEST_DECIMAL = 9999 };

static bool is_small(uint32_t number)
{
    return number + LARGEST_DECIMAL <= 2 * LARGEST_DECIMAL;
}

static void write_term(term value, sw_buffer *out)
{
    if (value.kind == TERM_REGISTER || value.kind == TERM_LABEL) {
        sw_buffer_printf(out, "%c%u", value.kind == TERM_LABEL ? 'L' : 'r', value.number);
        return;
    }
    if (value.name != NULL) {
        sw_buffer_printf(out, "%s%s", value.name, value.number != 0 ? " | " : "");
    }
    if (!is_small(value.number)) {
        sw_buffer_printf(out, "0x%X", value.number);
    } else if (value.name == NULL || value.number != 0) {
        sw_buffer_printf(out, "%d", (int32_t)value.number);
    }
}

static json_t *take_json(sw_buffer *text)
{
    json_t *string = json_string_nocheck(sw_buffer_text(text));
    sw_buffer_free(text);
    return string;
}

json_t *term_json(term value)
{
    if (value.kind != TERM_LABEL && value.name == NULL && is_small(value.number)) {
        return json_integer((int32_t)value.number);
    }
    sw_buffer text = {0};
    write_term(value, &text);
    return take_json(&text);
}

void listing_add(listing *self, place at, json_t *value)
{
    sw_buffer key = {0};
    if (at.memory == SW_REGISTER_MEM) {
        write_term(term_register(at.offset), &key);
        json_object_set_new(self->object, sw_buffer_text(&key), value);
    } else {
        if (self->run == NULL || at.offset != self->next) {
            sw_buffer_printf(&key, at.offset <= LARGEST_DECIMAL ? "[%u]" : "[0x%08X]", at.offset);
            self->run = json_array();
            json_object_set_new(self->object, sw_buffer_text(&key), self->run);
        }
        json_array_append_new(self->run, value);
        self->next = at.offset + 1;
    }
    sw_buffer_free(&key);
}

static void write_instruction(const sample_line *source, sw_buffer *out)
{
    const sw_syntax *syntax = sw_syntax_of(source->name);
    sw_buffer_puts(out, syntax->mnemonic);
    sw_operand_kind first = syntax->operands[0].kind;
    bool two_terms = first == SW_OPERAND_OFFSET || first == SW_OPERAND_INDEXED;
    for (size_t i = 0; i < source->count; i++) {
        if (line_ends_range(source, i) && source->terms[i].number == source->terms[i - 1].number) {
            continue;
        }
        sw_operand_kind kind = i < SW_MAX_OPERANDS ? syntax->operands[i].kind : SW_OPERAND_NONE;
        bool opens = kind >= SW_OPERAND_ZERO_PAGE;
        sw_buffer_printf(out, "%s%s", i > 0 ? ", " : " ", opens ? "[" : "");
        write_term(source->terms[i], out);
        if (two_terms ? i == 1 : opens) {
            sw_buffer_puts(out, kind == SW_OPERAND_ADVANCING ? "]+" : "]");
        }
    }
}

static json_t *write_code(draft *self, const sample *source)
{
    bool used[MOST_LABELS] = {0};
    sample_find_labels(source, used);
    json_t *code = json_array();
    sw_buffer text = {0};
    bool runs = false;
    for (size_t i = 0; i < source->count; i++) {
        const sample_line *each = &source->lines[i];
        runs = runs || each->kind == LINE_RUN;
        if (each->kind == LINE_LABEL && used[each->terms[0].number]) {
            sw_buffer_printf(&text, "L%u: ", each->terms[0].number);
        } else if (each->kind == LINE_GAP) {
            sw_buffer_printf(&text, "@fill %u, OP_RET << %d", each->terms[0].number,
                             SW_OPCODE_SHIFT);
        } else if (each->kind == LINE_INSTRUCTION) {
            write_instruction(each, &text);
        }
        if (each->kind == LINE_GAP || each->kind == LINE_INSTRUCTION) {
            self->code_lines[json_array_size(code)] = i;
            json_array_append_new(code, take_json(&text));
        }
    }
    if (text.size > 0 || (runs && json_array_size(code) == 0)) {
        sw_buffer_puts(&text, "ret");
        json_array_append_new(code, take_json(&text));
    }
    return code;
}

static void write_given(listing *given, const sample_line *source)
{
    term where = source->terms[0];
    json_t *value = term_json(source->terms[1]);
    if (where.name != NULL) {
        json_object_set_new(given->object, where.name, value);
    } else {
        listing_add(given, (place){source->name, where.number}, value);
    }
}

static json_t *write_step(const sample *source, const sample_line *action, json_t *given)
{
    bool runs = action->kind == LINE_RUN;
    json_t *step = json_object();
    if (json_object_size(given) > 0) {
        json_object_set(step, "given", given);
    }
    json_object_set_new(step, runs ? "run" : "call",
                        sample_runs_from_start(source, action) ? json_true()
                        : runs                                 ? term_json(action->terms[0])
                               : json_string(sw_name_text(action->name)));
    if (action->count > runs) {
        json_t *arguments = json_array();
        for (size_t i = runs; i < action->count; i++) {
            json_array_append_new(arguments, term_json(action->terms[i]));
        }
        json_object_set_new(step, "args", arguments);
    }
    return step;
}

static json_t *write_steps(draft *self, const sample *source)
{
    json_t *steps = json_array();
    listing given = {.object = json_object()};
    for (size_t i = 0; i < source->count; i++) {
        const sample_line *each = &source->lines[i];
        if (each->kind == LINE_GIVEN) {
            write_given(&given, each);
        } else if (line_is_action(each)) {
            self->step_lines[json_array_size(steps)] = i;
            json_array_append_new(steps, write_step(source, each, given.object));
            json_decref(given.object);
            given = (listing){.object = json_object()};
        }
    }
    json_decref(given.object);
    return steps;
}

static json_t *write_banks(const sample *source)
{
    json_t *banks = json_object();
    for (size_t i = 0; i < source->count; i++) {
        const term *terms = source->lines[i].terms;
        if (source->lines[i].kind == LINE_BANK) {
            char *key = alloc_printf("0x%02X", terms[0].number);
            json_object_set_new(
                banks, key,
                json_pack("{s:o, s:o}", "size", term_json(terms[1]), "width", term_json(terms[2])));
            free(key);
        }
    }
    return banks;
}

void draft_write(draft *self, const sample *source)
{
    *self = (draft){.code_lines = alloc_array(source->count + 1, sizeof(size_t)),
                    .step_lines = alloc_array(source->count + 1, sizeof(size_t))};
    self->body = json_pack("{s:o, s:o, s:o}", "banks", write_banks(source), "code",
                           write_code(self, source), "steps", write_steps(self, source));
    if (json_array_size(json_object_get(self->body, "code")) == 0) {
        json_object_del(self->body, "code");
    }
}

void draft_free(draft *self)
{
    json_decref(self->body);
    free(self->code_lines);
    free(self->step_lines);
}
