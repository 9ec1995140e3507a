#include "cli/manual.h"

#include "cli/options.h"

#include <string.h>

static const char HEAD[] =
    ".TH SWIMTEST 1 \"\" \"swimtest " SWIMTEST_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "swimtest \\- conformance harness and load generator for the Swimmer protocol\n"
    ".SH SYNOPSIS\n"
    ".B swimtest\n.I COMMAND\n.RI [ OPTION ]...\n.br\n"
    ".B swimtest help\n.RI [ COMMAND ]\n.br\n"
    ".B swimtest \\-\\-version\n"
    ".SH DESCRIPTION\n"
    "swimtest certifies a Swimmer client by playing its server, and load-tests a Swimmer server\n"
    "with headless clients. A duration reads like 500ms, 10s or 5m.\n"
    ".SH COMMANDS\n";

static const char TAIL[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nThe client is certified, or the run met its thresholds.\n"
    ".TP\n1\nThe client or server under test fell short.\n"
    ".TP\n2\nBad usage, or a bad input file.\n"
    ".TP\n3\nThe run could not take place.\n"
    ".TP\n130\nInterrupted; the reports hold what was measured.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B NO_COLOR\nTurns off colour in the terminal.\n"
    ".SH FILES\n"
    ".TP\n.I PREFIX/share/swimtest\n"
    "The standard vectors, the default constants, JSON Schemas and examples. The program needs\n"
    "none of them to run.\n"
    ".TP\n.I PREFIX/share/doc/swimtest\nThe manual.\n";

/* So that it reads as written, and an example can be pasted into a shell. */
static void print_escaped(const char *text, FILE *out)
{
    static const char special[] = "\\-'`^~";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
    for (const char *at = text; *at != '\0'; at++) {
        const char *found = strchr(special, *at);
        if (*at == '.' && (at == text || at[-1] == '\n')) {
            fputs("\\&", out);
        }
        if (found != NULL) {
            fputs(escapes[found - special], out);
        } else if (*at != '\n' || at[1] != '\0') {
            fputc(*at, out);
        }
    }
}

static void print_between(const char *before, const char *text, const char *after, FILE *out)
{
    fputs(before, out);
    print_escaped(text, out);
    fputs(after, out);
}

static void print_option(const option *item, FILE *out)
{
    fputs(".TP\n", out);
    if (item->letter != 0) {
        fprintf(out, "\\fB\\-%c\\fR, ", item->letter);
    }
    print_between("\\fB\\-\\-", item->name, "\\fR", out);
    if (item->type != OPTION_FLAG) {
        print_between(" \\fI", option_argument(item), "\\fR", out);
    }
    print_between("\n", item->help, "\n", out);
}

static void print_command(const command *self, FILE *out)
{
    fprintf(out, ".SS swimtest %s [OPTION]...", self->name);
    print_between(" ", self->operands != NULL ? self->operands : "", "\n", out);
    print_between("", self->summary, "\n", out);
    if (self->description != NULL) {
        print_between(".PP\n", self->description, "\n", out);
    }
    for (const option *item = options_first(self); item != NULL; item = options_next(item)) {
        print_option(item, out);
    }
    print_between(".PP\nExamples:\n.RS 4\n.EX\n", self->examples, "\n.EE\n.RE\n", out);
}

void manual_print_page(const command *const *commands, FILE *out)
{
    fputs(HEAD, out);
    for (; *commands != NULL; commands++) {
        print_command(*commands, out);
    }
    fputs(TAIL, out);
}
