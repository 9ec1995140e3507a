#include "cli/help.h"

#include "cli/options.h"

#include <string.h>

enum { WIDTH = 80, COMMAND_COLUMN = 13, OPTION_COLUMN = 28 };

/* Fills lines from `indent` to WIDTH, after `column` characters that are already there. */
static void print_wrapped(const char *text, int column, int indent, FILE *out)
{
    if (column > 0 && column + 2 > indent) {
        fputc('\n', out);
        column = 0;
    }
    while (*text != '\0') {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH) {
            fputc('\n', out);
            column = 0;
        }
        column += fprintf(out, "%*s%.*s", column > indent ? 1 : indent - column, "", length, text);
        text += length;
        /* A blank line or an indented one is kept; any other line end is a space. */
        size_t gap = strspn(text, " \n");
        if (text[0] == '\n' && gap > 1 && text[gap] != '\0') {
            fwrite(text, 1, gap, out);
            column = 0;
        }
        text += gap;
    }
    fputc('\n', out);
}

void help_print_program(const command *const *commands, FILE *out)
{
    fputs("Usage: swimtest COMMAND [OPTION]...\n\n"
          "Certifies Swimmer clients, and load-tests Swimmer servers.\n\n"
          "Commands:\n",
          out);
    for (; *commands != NULL; commands++) {
        print_wrapped((*commands)->summary, fprintf(out, "  %s", (*commands)->name), COMMAND_COLUMN,
                      out);
    }
    fputs("\n\"swimtest COMMAND --help\" gives a command's options and examples.\n"
          "\"swimtest --version\" gives the version.\n\n"
          "Exit status: 0 passed, 1 the client or server under test fell short, 2 bad\n"
          "usage or input, 3 the run could not take place, 130 interrupted.\n",
          out);
}

static void print_option(const option *item, FILE *out)
{
    int column = item->letter != 0 ? fprintf(out, "  -%c, --%s", item->letter, item->name)
                                   : fprintf(out, "      --%s", item->name);
    if (item->type != OPTION_FLAG) {
        column += fprintf(out, " %s", option_argument(item));
    }
    print_wrapped(item->help, column, OPTION_COLUMN, out);
}

void help_print_command(const command *self, FILE *out)
{
    bool has_operands = self->operands != NULL && self->operands[0] != '\0';
    fprintf(out, "Usage: swimtest %s [OPTION]...%s%s\n\n", self->name, has_operands ? " " : "",
            has_operands ? self->operands : "");
    print_wrapped(self->summary, 0, 0, out);
    if (self->description != NULL) {
        fputc('\n', out);
        print_wrapped(self->description, 0, 0, out);
    }
    fputs("\nOptions:\n", out);
    for (const option *item = options_first(self); item != NULL; item = options_next(item)) {
        print_option(item, out);
    }
    fputs("\nExamples:\n", out);
    for (const char *line = self->examples; *line != '\0';) {
        size_t length = strcspn(line, "\n");
        fprintf(out, "  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}
