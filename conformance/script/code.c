#include "conformance/script/code.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
enum { LONGEST_NAME = 32, MOST_LINES = 100000, LINES_LISTED = 60 };

/* One line of text, and the JSON string that holds it. */
typedef struct {
    const json_t *owner;
    const char *text;
    int length;
} source_line;

typedef struct {
    source_line *lines;
    size_t count;
    const json_t *fault; /* what is neither text nor a list, or is too long */
} source;

static void gather(source *code, const json_t *value)
{
    for (size_t i = 0; i < json_array_size(value) && code->fault == NULL; i++) {
        gather(code, json_array_get(value, i));
    }
    for (const char *text = json_string_value(value); text != NULL && code->count < MOST_LINES;) {
        size_t length = strcspn(text, "\n");
        code->lines = alloc_grow(code->lines, code->count, sizeof *code->lines);
        code->lines[code->count++] = (source_line){value, text, (int)length};
        text = text[length] != '\0' ? text + length + 1 : NULL;
    }
    if (code->fault == NULL &&
        (code->count >= MOST_LINES || (!json_is_array(value) && !json_is_string(value)))) {
        code->fault = value;
    }
}

static bool follows_call(const sw_buffer *text)
{
    size_t end = text->size;
    while (end > 0 && (text->data[end - 1] == ' ' || text->data[end - 1] == '\t')) {
        end--;
    }
    size_t length = strlen("call");
    return end >= length && end < text->size &&
           strncasecmp(sw_buffer_text(text) + end - length, "call", length) == 0;
}

/* Copies a line and notes the names in it. `call CALL_x` goes through that function's slot, which
 * is not its number where a port gives an event the same one. */
static void copy_line(scope *names, source_line line, sw_buffer *text)
{
    for (const char *at = line.text; at < line.text + line.length;) {
        size_t length = strspn(at, NAME_CHARACTERS);
        char word[LONGEST_NAME] = "";
        memcpy(word, at, length < sizeof word ? length : 0);
        sw_name name = strchr(word, '_') != NULL ? sw_name_parse(word) : SW_NO_NAME;
        length = length > 0 ? length : 1;
        if (name != SW_NO_NAME) {
            scope_constant(names, name);
        }
        if (sw_name_group(name) == SW_GROUP_NATIVE && follows_call(text)) {
            sw_buffer_printf(text, "%-*u", (int)length,
                             names->shop->target->slots[name - SW_CALL_NOOP]);
        } else {
            sw_buffer_append(text, at, length);
        }
        at += length;
    }
    sw_buffer_puts(text, "\n");
}

/* The assembler's place is within our own text, so it is turned into one in the file. */
static void fail_at_line(scope *names, const source *code, const json_t *lines, const char *message)
{
    char *rest = NULL;
    size_t number = strtoul(message + strlen("code:"), &rest, 10);
    const char *cause = strchr(rest, ' ');
    if (number < 1 || number > code->count || cause == NULL) {
        scope_fail(names, lines, "%s", message);
        return;
    }
    source_line line = code->lines[number - 1];
    scope_fail(names, line.owner, "\"%.*s\":%s", line.length < 80 ? line.length : 80, line.text,
               cause);
}

static void note_opcodes(scope *names, const source *code, const sw_program *program)
{
    for (size_t i = 0; i < program->count; i++) {
        uint32_t number = program->lines[i];
        if (number < 1 || number > code->count ||
            memmem(code->lines[number - 1].text, (size_t)code->lines[number - 1].length, "@word",
                   strlen("@word")) != NULL ||
            program->words[i] == 0) {
            continue;
        }
        sw_name opcode =
            sw_constants_find(names->constants, SW_GROUP_OPCODE, program->words[i] >> 24);
        if (opcode != SW_NO_NAME) {
            scope_constant(names, opcode);
        }
    }
}

static bool assemble(scope *names, const char *text, uint32_t origin, sw_program *program,
                     sw_error *error)
{
    const target *client = names->shop->target;
    size_t count = client->symbol_count + names->symbol_count;
    sw_symbol *symbols = alloc_array(count, sizeof *symbols);
    for (size_t i = 0; i < count; i++) {
        symbols[i] = i < client->symbol_count ? client->symbols[i]
                                              : names->symbols[i - client->symbol_count];
    }
    sw_assembly_options options = {"code", names->constants, symbols, count, origin};
    bool good = sw_assemble(text, &options, program, error);
    free(symbols);
    return good;
}

bool code_assemble(scope *names, const json_t *lines, uint32_t origin, bool close,
                   sw_program *program)
{
    source code = {0};
    gather(&code, lines);
    if (code.fault != NULL) {
        scope_fail(names, code.fault, "code must be a list of fewer than %d lines", MOST_LINES);
    }
    sw_buffer text = {0};
    for (size_t i = 0; i < code.count && scope_spend(names, lines, (size_t)code.lines[i].length);
         i++) {
        copy_line(names, code.lines[i], &text);
    }
    if (close) {
        scope_implied_constant(names, SW_OP_RET);
        sw_buffer_puts(&text, "ret\n");
    }
    sw_error error;
    bool good = !names->stopped && assemble(names, sw_buffer_text(&text), origin, program, &error);
    if (!good && !names->stopped) {
        fail_at_line(names, &code, lines, error.message);
    }
    if (good && !scope_spend(names, lines, program->count)) {
        sw_program_free(program);
        good = false;
    }
    if (good) {
        note_opcodes(names, &code, program);
    }
    sw_buffer_free(&text);
    free(code.lines);
    return good;
}

void code_list(const json_t *lines, const sw_program *program, uint32_t origin, string_list *out)
{
    source code = {0};
    gather(&code, lines);
    size_t word = 0;
    for (size_t i = 0; i < code.count && i < LINES_LISTED; i++) {
        while (word < program->count && program->lines[word] <= i) {
            word++;
        }
        source_line line = code.lines[i];
        if (word < program->count && program->lines[word] == i + 1) {
            string_list_take(out, alloc_printf("%04zX  %08X  %.*s", origin + word,
                                               program->words[word], line.length, line.text));
        } else {
            string_list_take(out, alloc_printf("%16s%.*s", "", line.length, line.text));
        }
    }
    if (code.count > LINES_LISTED) {
        string_list_take(out, alloc_printf("(%zu more lines)", code.count - LINES_LISTED));
    }
    free(code.lines);
}
