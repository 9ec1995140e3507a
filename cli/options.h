/* Reads a command line by a command's table of options. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/command.h"

typedef struct {
    void *settings;
    text_list operands;
    const char *constants_path;
    bool wants_help; /* if so, the rest of the line was not read */
} arguments;

/* Reads from argv[2] on. Free `parsed` whether or not this fails. */
bool arguments_parse(arguments *parsed, const command *owner, int argc, char **argv,
                     sw_error *error);
void arguments_free(arguments *parsed, const command *owner);

/* Walks a command's own options, then those that every command has. NULL follows the last. */
const option *options_first(const command *owner);
const option *options_next(const option *item);

/* What help calls the option's value. */
const char *option_argument(const option *item);

#endif
