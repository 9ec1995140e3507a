#include "harness/process.h"

#include "harness/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SHELL_SIGNAL_BASE = 128, /* a shell exits with this plus the signal that killed its child */
    READS_PER_POLL = 16      /* so that a client that only prints cannot hold us here */
};

bool process_start(process *child, const char *command, sw_error *error)
{
    int lifeline[2] = {-1, -1};
    int output[2] = {-1, -1};
    pid_t keeper = -1;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, lifeline) == 0 &&
        pipe2(output, O_CLOEXEC) == 0) {
        keeper = fork();
    }
    if (keeper == 0) {
        keeper_run(command, lifeline[1], output[1]);
    }
    int cause = errno;
    close(lifeline[1]);
    close(output[1]);
    if (keeper < 0) {
        close(lifeline[0]);
        close(output[0]);
        return sw_fail(error, "cannot launch the client: %s", strerror(cause));
    }
    fcntl(output[0], F_SETFL, O_NONBLOCK);
    *child = (process){.keeper = keeper, .lifeline = lifeline[0], .pipe = output[0]};
    return true;
}

void process_stop(process *child)
{
    if (child->keeper > 0) {
        shutdown(child->lifeline, SHUT_RDWR);
        while (waitpid(child->keeper, NULL, 0) < 0 && errno == EINTR) {
        }
        close(child->lifeline);
        close(child->pipe);
    }
    sw_buffer_free(&child->output);
    *child = (process){0};
}

static void read_output(process *child)
{
    char bytes[PROCESS_OUTPUT_KEPT];
    for (int i = 0; i < READS_PER_POLL && child->pipe >= 0; i++) {
        ssize_t size = read(child->pipe, bytes, sizeof bytes);
        if (size < 0) {
            return;
        }
        if (size == 0) {
            close(child->pipe);
            child->pipe = -1;
        }
        sw_buffer_append(&child->output, bytes, (size_t)size);
        if (child->output.size > PROCESS_OUTPUT_KEPT) {
            sw_buffer_consume(&child->output, child->output.size - PROCESS_OUTPUT_KEPT);
        }
    }
}

void process_poll(process *child)
{
    if (child->keeper <= 0) {
        return;
    }
    if (!child->exited) {
        child->status = SIGKILL; /* stands if the keeper itself was killed */
        child->exited =
            recv(child->lifeline, &child->status, sizeof child->status, MSG_DONTWAIT) >= 0;
    }
    read_output(child);
}

static int fatal_signal(const process *child)
{
    if (WIFSIGNALED(child->status)) {
        return WTERMSIG(child->status);
    }
    int relayed = WEXITSTATUS(child->status) - SHELL_SIGNAL_BASE;
    return relayed > 0 && relayed <= SIGSYS ? relayed : 0;
}

bool process_crashed(const process *child)
{
    static const char *const reports[] = {
        "Traceback (most recent call last)",
        "Exception in thread",
        "Unhandled exception",
        "panicked at",
        "goroutine 1 [",
        "\nNode.js v",
        "Sanitizer",
        "runtime error:",
        "Segmentation fault",
    };
    if (!child->exited || child->status == 0) {
        return false;
    }
    for (size_t i = 0; i < sizeof reports / sizeof *reports; i++) {
        if (memmem(sw_buffer_text(&child->output), child->output.size, reports[i],
                   strlen(reports[i])) != NULL) {
            return true;
        }
    }
    return fatal_signal(child) != 0;
}

void process_describe_end(const process *child, sw_buffer *out)
{
    int number = fatal_signal(child);
    if (number != 0) {
        sw_buffer_printf(out, "was killed by signal %d (%s)", number, strsignal(number));
    } else {
        sw_buffer_printf(out, "%s with status %d", process_crashed(child) ? "crashed" : "exited",
                         WEXITSTATUS(child->status));
    }
}
