/* The command line as a whole, for any program that is made of our subcommands. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "cli/command.h"

#define COMMAND(name) extern const command name##_command;
#include "cli/commands.h"
#undef COMMAND

/* Every subcommand, ended by NULL. */
extern const command *const all_commands[];

/* Runs the one of the NULL-ended `commands` that argv[1] names, or --help, --version or help. A
 * write to standard output that failed makes a run that passed exit with 3. */
exit_status program_main(const command *const *commands, int argc, char **argv);

#endif
