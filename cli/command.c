#include "cli/command.h"

#include "cli/help.h"
#include "cli/options.h"
#include "core/constants_reader.h"
#include "core/text.h"
#include "support/file.h"

#include <string.h>

static bool load_constants(const char *path, sw_constants *constants, sw_error *error)
{
    sw_buffer text = {0};
    sw_buffer warnings = {0};
    bool ok = file_read_text(path, SW_MAX_CONSTANTS_SIZE, &text, error) &&
              sw_constants_read(sw_buffer_text(&text), path, constants, &warnings, error);
    for (const char *line = sw_buffer_text(&warnings); *line != '\0';) {
        size_t length = strcspn(line, "\n");
        command_warn("%.*s", (int)length, line);
        line += length + (line[length] == '\n');
    }
    sw_buffer_free(&warnings);
    sw_buffer_free(&text);
    return ok;
}

static exit_status run(const command *self, const arguments *parsed, int argc, char **argv)
{
    invocation call = {.settings = parsed->settings,
                       .operands = parsed->operands,
                       .constants_path = parsed->constants_path,
                       .argc = argc,
                       .argv = argv};
    sw_constants_init(&call.constants);
    sw_error error;
    if (call.constants_path != NULL &&
        !load_constants(call.constants_path, &call.constants, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    return self->run(&call);
}

exit_status command_main(const command *self, int argc, char **argv)
{
    arguments parsed;
    sw_error error;
    exit_status status = STATUS_PASSED;
    if (!arguments_parse(&parsed, self, argc, argv, &error)) {
        status = command_fail(STATUS_BAD_INPUT, "%s", error.message);
    } else if (parsed.wants_help) {
        help_print_command(self, stdout);
    } else {
        status = run(self, &parsed, argc, argv);
    }
    arguments_free(&parsed, self);
    return status;
}

SW_PRINTF(2, 0)
static void print_message(const char *prefix, const char *format, va_list values)
{
    sw_buffer message = {0};
    sw_buffer_vprintf(&message, format, values);
    sw_buffer shown = {0};
    for (const char *line = sw_buffer_text(&message); *line != '\0';) {
        size_t length = strcspn(line, "\n");
        sw_buffer_puts(&shown, shown.size == 0 ? prefix : "  ");
        sw_text_escape(line, length, &shown);
        sw_buffer_puts(&shown, "\n");
        line += length + (line[length] == '\n');
    }
    fflush(stdout); /* so that the two streams keep their order in one log */
    fputs(sw_buffer_text(&shown), stderr);
    sw_buffer_free(&shown);
    sw_buffer_free(&message);
}

exit_status command_fail(exit_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_message("swimtest: ", format, values);
    va_end(values);
    return status;
}

void command_warn(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_message("swimtest: warning: ", format, values);
    va_end(values);
}
