/* swimtest with only its client, which is quick to link around each planted fault. */
#include "cli/program.h"

int main(int argc, char **argv)
{
    static const command *const commands[] = {&client_command, NULL};
    return (int)program_main(commands, argc, argv);
}
