/* A launched client. A keeper process stands between us and it, and ends it with all that it
 * started as soon as we let go or die, even by SIGKILL. */
#ifndef HARNESS_PROCESS_H
#define HARNESS_PROCESS_H

#include "core/buffer.h"

#include <sys/types.h>

enum { PROCESS_OUTPUT_KEPT = 8192 };

/* A zeroed one is not running. */
typedef struct {
    pid_t keeper;
    int lifeline; /* to the keeper: the exit status comes in, and closing it ends the client */
    int pipe;     /* standard output and error, or -1 after their end */
    bool exited;
    int status;       /* as waitpid gives it */
    sw_buffer output; /* the latest PROCESS_OUTPUT_KEPT bytes */
} process;

/* Runs a shell command. */
bool process_start(process *child, const char *command, sw_error *error);

/* Ends it, if it was started, and waits until it is gone. */
void process_stop(process *child);

/* Takes in any output and exit status, without blocking. */
void process_poll(process *child);

/* Whether it died of a signal, or failed with a language runtime's report in its output. */
bool process_crashed(const process *child);

/* Appends, for one that has exited, a phrase such as "exited with status 3". */
void process_describe_end(const process *child, sw_buffer *out);

#endif
