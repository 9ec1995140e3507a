#include "cli/program.h"

const command *const all_commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/commands.h"
#undef COMMAND
    NULL};
