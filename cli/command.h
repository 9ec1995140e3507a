/* A subcommand: its options as a table, which gives both the parser and --help. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "core/constants.h"
#include "support/status.h"

typedef struct {
    const char **items;
    size_t count;
} text_list;

typedef enum {
    OPTION_FLAG,     /* bool */
    OPTION_TEXT,     /* const char * */
    OPTION_OUTPUT,   /* const char *: a file, refused at once if it cannot be written */
    OPTION_LIST,     /* text_list, empty by default: the option may be repeated */
    OPTION_NUMBER,   /* uint64_t, from `least` to `most` */
    OPTION_DURATION, /* uint64_t microseconds, from `least` to `most` */
} option_type;

typedef struct {
    const char *name; /* without the dashes; NULL ends a table */
    char letter;      /* or 0 */
    option_type type;
    size_t offset;        /* of the member in the command's settings */
    const char *argument; /* for --help, such as "FILE" */
    const char *help;
    uint64_t least;
    uint64_t most;
} option;

/* What a command is run with. Every command takes --const and --help. */
typedef struct {
    const void *settings;
    text_list operands;
    sw_constants constants;
    const char *constants_path; /* NULL for the defaults */
    int argc;                   /* the whole command line */
    char **argv;
} invocation;

typedef struct {
    const char *name;
    const char *summary;  /* one line */
    const char *operands; /* for --help, such as "[HOST:PORT]" */
    size_t least_operands;
    size_t most_operands;
    const char *description; /* may be NULL */
    const char *examples;    /* one command a line */
    const option *options;
    const void *defaults; /* the settings before any option is read */
    size_t settings_size;
    exit_status (*run)(const invocation *call);
} command;

/* Parses the command line, whose argv[1] is the command's name, and runs the command. */
exit_status command_main(const command *self, int argc, char **argv);

/* Prints "swimtest: message" to standard error, as plain text, and returns `status`. */
exit_status command_fail(exit_status status, const char *format, ...) SW_PRINTF(2, 3);

/* The same, as "swimtest: warning: message". */
void command_warn(const char *format, ...) SW_PRINTF(1, 2);

#endif
