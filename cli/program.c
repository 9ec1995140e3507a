#include "cli/program.h"

#include "cli/help.h"
#include "cli/manual.h"
#include "core/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool is(const char *argument, const char *word)
{
    return strcmp(argument, word) == 0;
}

/* NULL, and a message, if there is none of that name. */
static const command *find_command(const command *const *commands, const char *name)
{
    sw_speller speller = {.word = name};
    for (; *commands != NULL; commands++) {
        if (is(name, (*commands)->name)) {
            return *commands;
        }
        sw_speller_offer(&speller, (*commands)->name);
    }
    sw_speller_offer(&speller, "help");
    sw_speller_offer(&speller, "--help");
    sw_speller_offer(&speller, "--version");
    if (name[0] == '-' && speller.distance > 2) {
        command_fail(STATUS_BAD_INPUT, "a command must come before \"%s\"; see swimtest --help",
                     name);
    } else {
        command_fail(STATUS_BAD_INPUT, "unknown %s \"%s\"; did you mean \"%s\"?",
                     name[0] == '-' ? "option" : "command", name, speller.nearest);
    }
    return NULL;
}

static exit_status run_help(const command *const *commands, const char *topic)
{
    if (topic == NULL || is(topic, "help") || is(topic, "--help")) {
        help_print_program(commands, stdout);
        return STATUS_PASSED;
    }
    if (is(topic, "--man") || is(topic, "--bash-completion")) {
        (is(topic, "--man") ? manual_print_page : manual_print_completion)(commands, stdout);
        return STATUS_PASSED;
    }
    const command *found = find_command(commands, topic);
    if (found == NULL) {
        return STATUS_BAD_INPUT;
    }
    help_print_command(found, stdout);
    return STATUS_PASSED;
}

static exit_status dispatch(const command *const *commands, int argc, char **argv)
{
    if (argc < 2) {
        help_print_program(commands, stderr);
        return STATUS_BAD_INPUT;
    }
    if (is(argv[1], "--version") || is(argv[1], "-V")) {
        puts("swimtest " SWIMTEST_VERSION);
        return STATUS_PASSED;
    }
    if (is(argv[1], "help") || is(argv[1], "--help") || is(argv[1], "-h")) {
        return run_help(commands, argc > 2 ? argv[2] : NULL);
    }
    const command *found = find_command(commands, argv[1]);
    return found != NULL ? command_main(found, argc, argv) : STATUS_BAD_INPUT;
}

/* A socket must not take the number of a closed standard stream, and be sent our messages. The
 * stand-in is read-only, so that writes to it still fail. */
static void occupy_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
}

exit_status program_main(const command *const *commands, int argc, char **argv)
{
    occupy_standard_streams();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    exit_status status = dispatch(commands, argc, argv);
    int cause = fflush(stdout) != 0 ? errno : 0;
    if (!ferror(stdout)) {
        return status;
    }
    return command_fail(status == STATUS_PASSED ? STATUS_CANNOT_RUN : status,
                        "cannot write to standard output%s%s", cause != 0 ? ": " : "",
                        cause != 0 ? strerror(cause) : "");
}
