#include "cli/program.h"

int main(int argc, char **argv)
{
    return (int)program_main(all_commands, argc, argv);
}
