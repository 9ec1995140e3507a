/* The subcommands, in the order of --help. COMMAND(x) stands for x_command in cli/cmd_x.c. Whoever
 * includes this defines the macro. */

/* Certifying a client */
COMMAND(conform)
COMMAND(fuzz)

/* Loading a server */
COMMAND(load)

/* Joining runs */
COMMAND(merge)

/* Stored runs */
COMMAND(report)
COMMAND(compare)

/* The built-in client and server */
COMMAND(client)
COMMAND(serve)

/* Tools */
COMMAND(asm)
COMMAND(disasm)
COMMAND(constants)
