#include "cli/command.h"

#include "support/alloc.h"

#include <stdio.h>
#include <stdlib.h>

static exit_status run(const invocation *call)
{
    sw_buffer table = {0};
    sw_constants_write(&call->constants, &table);
    char *text = alloc_take(&table);
    fputs(text, stdout);
    free(text);
    return STATUS_PASSED;
}

const command constants_command = {
    .name = "constants",
    .summary = "Print the protocol numbers in force",
    .description = "Prints every name with its number, in a form that --const reads. Use it to "
                   "check how a port's file is understood, or to start one.",
    .examples = "swimtest constants --const port/swimmer.h\n"
                "swimtest constants > port.const",
    .run = run,
};
