/* The process that watches over a launched client. */
#ifndef HARNESS_KEEPER_H
#define HARNESS_KEEPER_H

/* Call it in a fresh child of fork; it is safe there though the parent has threads. It runs the
 * shell command with `output` as standard output and error, and sends its wait status down
 * `lifeline`. When the other end of that closes, it ends every descendant and exits. */
_Noreturn void keeper_run(const char *command, int lifeline, int output);

#endif
