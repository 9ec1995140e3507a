#include "loadgen/engine/child.h"

#include "reports/load_json.h"
#include "support/interrupt.h"
#include "support/status.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

typedef struct {
    int pipe;
    sw_buffer unsent;
} outbox;

static void post(outbox *box, message_kind kind, const load_report *report)
{
    size_t start = box->unsent.size;
    message_header header = {.kind = kind};
    sw_buffer_append(&box->unsent, &header, sizeof header);
    if (kind == MESSAGE_FINAL) {
        load_json_write(report, &box->unsent);
    } else {
        load_json_write_progress(report, &box->unsent);
    }
    if (!box->unsent.failed) {
        header.size = (uint32_t)(box->unsent.size - start - sizeof header);
        memcpy(box->unsent.data + start, &header, sizeof header);
    }
}

/* True once all is sent. */
static bool flush(outbox *box)
{
    while (box->unsent.size > 0 && !box->unsent.failed) {
        ssize_t written = write(box->pipe, box->unsent.data, box->unsent.size);
        if (written >= 0) {
            sw_buffer_consume(&box->unsent, (size_t)written);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return !box->unsent.failed;
}

/* A parent that is slow to read costs snapshots, never the worker's time. */
static void send_progress(void *user, const load_report *report)
{
    if (flush(user)) {
        post(user, MESSAGE_PROGRESS, report);
        flush(user);
    }
}

void child_main(worker_job job, pid_t parent, int pipe)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) {
        _exit(STATUS_CANNOT_RUN);
    }
    interrupt_catch();
    outbox box = {.pipe = pipe};
    job.progress = send_progress;
    job.user = &box;
    load_report report = {0};
    sw_error error = {"cannot make an event loop"};
    struct event_base *loop = worker_loop_new();
    if (loop == NULL || !worker_run(&job, loop, &report, &error)) {
        fprintf(stderr, "swimtest: a worker failed: %s\n", error.message);
        _exit(STATUS_CANNOT_RUN);
    }
    fcntl(pipe, F_SETFL, 0);
    post(&box, MESSAGE_FINAL, &report);
    _exit(flush(&box) ? STATUS_PASSED : STATUS_CANNOT_RUN);
}
