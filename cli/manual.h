/* The man page and the bash completion, made from the commands' tables. `commands` ends with NULL.
 */
#ifndef CLI_MANUAL_H
#define CLI_MANUAL_H

#include "cli/command.h"

#include <stdio.h>

void manual_print_page(const command *const *commands, FILE *out);
void manual_print_completion(const command *const *commands, FILE *out);

#endif
