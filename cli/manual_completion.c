#include "cli/manual.h"

#include "cli/options.h"

#include <string.h>

static const char HEAD[] =
    "# bash completion for swimtest, from \"swimtest help --bash-completion\".\n"
    "_swimtest() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words='' "
    "files=''\n"
    "    # Bash splits --option=value into three words.\n"
    "    [[ $word == = ]] && word=''\n"
    "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    local command=${COMP_WORDS[1]}\n"
    "    ((COMP_CWORD == 1)) && command=help\n"
    "    case \"$command $before $word\" in\n";

static const char TAIL[] = "    esac\n"
                           "    if [[ $files ]]; then\n"
                           "        compopt -o filenames 2>/dev/null\n"
                           "        mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
                           "    else\n"
                           "        mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                           "    fi\n"
                           "}\n"
                           "complete -F _swimtest swimtest\n";

static bool names_files(const char *argument)
{
    static const char *const signs[] = {"FILE", "PATH", "DIR", "CMD", ".json"};
    for (size_t i = 0; argument != NULL && i < sizeof signs / sizeof *signs; i++) {
        if (strstr(argument, signs[i]) != NULL) {
            return true;
        }
    }
    return false;
}

/* In an argument such as "N|max", the parts in lower case are meant as they stand. */
static void print_choices(const char *argument, FILE *out)
{
    fputs("words='", out);
    while (*argument != '\0') {
        size_t length = strcspn(argument, "|");
        if (strspn(argument, "abcdefghijklmnopqrstuvwxyz-") == length) {
            fprintf(out, " %.*s", (int)length, argument);
        }
        argument += length + (argument[length] == '|');
    }
    fputs("' ;;\n", out);
}

static void print_value_case(const command *owner, const option *item, FILE *out)
{
    fprintf(out, "    '%s --%s '*", owner->name, item->name);
    if (item->letter != 0) {
        fprintf(out, " | '%s -%c '*", owner->name, item->letter);
    }
    fputs(") ", out);
    if (names_files(option_argument(item))) {
        fputs("files=yes ;;\n", out);
    } else {
        print_choices(option_argument(item), out);
    }
}

static void print_cases(const command *self, FILE *out)
{
    for (const option *item = options_first(self); item != NULL; item = options_next(item)) {
        if (item->type != OPTION_FLAG) {
            print_value_case(self, item, out);
        }
    }
    bool takes_files = names_files(self->operands);
    fprintf(out, "    '%s '*%s) words='", self->name, takes_files ? "' -'*" : "");
    for (const option *item = options_first(self); item != NULL; item = options_next(item)) {
        fprintf(out, " --%s", item->name);
    }
    fputs("' ;;\n", out);
    if (takes_files) {
        fprintf(out, "    '%s '*) files=yes ;;\n", self->name);
    }
}

void manual_print_completion(const command *const *commands, FILE *out)
{
    fputs(HEAD, out);
    for (const command *const *each = commands; *each != NULL; each++) {
        print_cases(*each, out);
    }
    fputs("    'help '*) words='help --help --version", out);
    for (const command *const *each = commands; *each != NULL; each++) {
        fprintf(out, " %s", (*each)->name);
    }
    fputs("' ;;\n", out);
    fputs(TAIL, out);
}
