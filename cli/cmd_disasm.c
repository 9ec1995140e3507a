#include "cli/command.h"

#include "cli/program_file.h"
#include "core/disassembler.h"
#include "support/file.h"

typedef struct {
    const char *endian;
    uint64_t origin;
    const char *output;
} disasm_settings;

static exit_status write_listing(const invocation *call, const sw_buffer *words)
{
    const disasm_settings *settings = call->settings;
    sw_buffer listing = {0};
    sw_error error;
    sw_disassemble(&call->constants, (const uint32_t *)words->data, words->size / sizeof(uint32_t),
                   (uint32_t)settings->origin, &listing);
    bool ok = listing.failed ? sw_fail(&error, "out of memory")
                             : file_write(settings->output, listing.data, listing.size, &error);
    sw_buffer_free(&listing);
    return ok ? STATUS_PASSED : command_fail(STATUS_CANNOT_RUN, "%s", error.message);
}

static exit_status run(const invocation *call)
{
    const disasm_settings *settings = call->settings;
    program_form form = PROGRAM_ANY;
    sw_buffer words = {0};
    sw_error error;
    bool ok = program_form_parse(settings->endian, &form, &error) &&
              program_file_read(call->operands.items[0], form, &call->constants, &words, &error);
    exit_status status =
        ok ? write_listing(call, &words) : command_fail(STATUS_BAD_INPUT, "%s", error.message);
    sw_buffer_free(&words);
    return status;
}

static const option options[] = {
    {"endian", 0, OPTION_TEXT, offsetof(disasm_settings, endian), "little|big",
     "read the file as binary in this byte order", 0, 0},
    {"origin", 0, OPTION_NUMBER, offsetof(disasm_settings, origin), "ADDRESS",
     "the address of the first word (default 0)", 0, INT32_MAX},
    {"output", 'o', OPTION_OUTPUT, offsetof(disasm_settings, output), "FILE",
     "write to FILE, not to standard output", 0, 0},
    {0},
};

const command disasm_command = {
    .name = "disasm",
    .summary = "Disassemble a program",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .description = "Writes a listing that assembles back to the same words. FILE holds hexadecimal "
                   "words, or binary in either "
                   "byte order; without --endian, the order that looks more like code is taken. "
                   "A FILE of - is standard input.",
    .examples = "swimtest disasm game.hex\n"
                "swimtest disasm game.bin --const port/swimmer.h --endian big",
    .options = options,
    .defaults = &(const disasm_settings){.output = "-"},
    .settings_size = sizeof(disasm_settings),
    .run = run,
};
