/* The process of one worker, and what it sends its parent. */
#ifndef LOADGEN_ENGINE_CHILD_H
#define LOADGEN_ENGINE_CHILD_H

#include "loadgen/engine/worker.h"

#include <sys/types.h>

typedef enum { MESSAGE_PROGRESS, MESSAGE_FINAL } message_kind;

/* `size` bytes of a report in JSON follow. */
typedef struct {
    uint32_t kind;
    uint32_t size;
} message_header;

/* For a process just forked from `parent`: runs the job, sends messages to `pipe`, and exits. */
_Noreturn void child_main(worker_job job, pid_t parent, int pipe);

#endif
