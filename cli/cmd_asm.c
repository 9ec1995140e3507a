#include "cli/command.h"

#include "cli/program_file.h"
#include "core/assembler.h"
#include "core/expression.h"
#include "support/alloc.h"
#include "support/file.h"
#include "support/string_list.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SOURCE_SIZE = 64 << 20 };

typedef struct {
    text_list defines;
    bool hex;
    bool binary;
    const char *endian;
    uint64_t origin;
    const char *output;
} asm_settings;

/* Lets a -D use the constants, and the symbols before it. */
static bool resolve(void *context, const char *name, int64_t *value, sw_error *error)
{
    const sw_assembly_options *options = context;
    for (size_t i = options->symbol_count; i-- > 0;) {
        if (strcmp(options->symbols[i].name, name) == 0) {
            *value = options->symbols[i].value;
            return true;
        }
    }
    sw_name constant = sw_name_parse(name);
    if (constant == SW_NO_NAME) {
        return sw_fail(error, "unknown name \"%s\"", name);
    }
    *value = options->constants->value[constant];
    return true;
}

/* Fills in `symbols`, which is what the options point to, with names that `names` owns. */
static bool read_defines(const text_list *defines, sw_assembly_options *options, sw_symbol *symbols,
                         string_list *names, sw_error *error)
{
    for (size_t i = 0; i < defines->count; i++) {
        const char *text = defines->items[i];
        size_t length = sw_expression_name_length(text);
        if (length == 0 || text[length] != '=') {
            return sw_fail(error, "-D %s: expected NAME=VALUE", text);
        }
        sw_error cause;
        if (!sw_expression_evaluate(text + length + 1, resolve, options, &symbols[i].value,
                                    &cause)) {
            return sw_fail(error, "-D %s: %s", text, cause.message);
        }
        string_list_take(names, alloc_printf("%.*s", (int)length, text));
        symbols[options->symbol_count++].name = names->items[i];
    }
    return true;
}

static bool assemble(const invocation *call, sw_program *program, sw_error *error)
{
    const asm_settings *settings = call->settings;
    sw_symbol *symbols = alloc_array(settings->defines.count, sizeof *symbols);
    sw_assembly_options options = {.file = call->operands.items[0],
                                   .constants = &call->constants,
                                   .symbols = symbols,
                                   .origin = (uint32_t)settings->origin};
    string_list names = {0};
    sw_buffer text = {0};
    bool ok = read_defines(&settings->defines, &options, symbols, &names, error) &&
              file_read_text(options.file, MAX_SOURCE_SIZE, &text, error) &&
              sw_assemble(sw_buffer_text(&text), &options, program, error);
    sw_buffer_free(&text);
    string_list_free(&names);
    free(symbols);
    return ok;
}

static exit_status run(const invocation *call)
{
    const asm_settings *settings = call->settings;
    bool binary = settings->binary || settings->endian != NULL;
    if (settings->hex && binary) {
        return command_fail(STATUS_BAD_INPUT, "--hex cannot go with --binary or --endian");
    }
    program_form form = binary ? PROGRAM_LITTLE_ENDIAN : PROGRAM_HEX;
    sw_program program;
    sw_error error;
    if (!program_form_parse(settings->endian, &form, &error) || !assemble(call, &program, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    if (program.count == 0) {
        command_warn("%s holds no code", call->operands.items[0]);
    }
    bool written = program_file_write(settings->output, form, program.words, program.count, &error);
    sw_program_free(&program);
    return written ? STATUS_PASSED : command_fail(STATUS_CANNOT_RUN, "%s", error.message);
}

static const option options[] = {
    {"define", 'D', OPTION_LIST, offsetof(asm_settings, defines), "NAME=VALUE",
     "define a symbol; may be repeated", 0, 0},
    {"hex", 0, OPTION_FLAG, offsetof(asm_settings, hex), NULL,
     "write one 8-digit word a line (the default)", 0, 0},
    {"binary", 0, OPTION_FLAG, offsetof(asm_settings, binary), NULL, "write four bytes a word", 0,
     0},
    {"endian", 0, OPTION_TEXT, offsetof(asm_settings, endian), "little|big",
     "write binary in this byte order (default little)", 0, 0},
    {"origin", 0, OPTION_NUMBER, offsetof(asm_settings, origin), "ADDRESS",
     "the address of the first word (default 0)", 0, INT32_MAX},
    {"output", 'o', OPTION_OUTPUT, offsetof(asm_settings, output), "FILE",
     "write to FILE, not to standard output", 0, 0},
    {0},
};

const command asm_command = {
    .name = "asm",
    .summary = "Assemble a program",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Turns assembly text into program words. The entry is the first word. A FILE of "
                   "- is standard input.",
    .examples = "swimtest asm line.asm -D fbWidth=320 -D frameBuffer=0x01000000 --hex\n"
                "swimtest asm game.asm --const port/swimmer.h --endian big -o game.bin",
    .options = options,
    .defaults = &(const asm_settings){.output = "-"},
    .settings_size = sizeof(asm_settings),
    .run = run,
};
