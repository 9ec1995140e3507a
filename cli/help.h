/* The text of --help, made from the commands' tables. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

/* `commands` ends with NULL. */
void help_print_program(const command *const *commands, FILE *out);
void help_print_command(const command *self, FILE *out);

#endif
