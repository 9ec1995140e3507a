#include "harness/keeper.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LIFELINE = 3,
    GRACE_MS = 300, /* after SIGTERM, so that a launcher can pass it on to a container or device */
    CANNOT_RUN = 127,
    MOST_DESCRIPTORS = 4096
};

static void arrange_descriptors(int lifeline, int output)
{
    lifeline = fcntl(lifeline, F_DUPFD, LIFELINE + 1);
    output = fcntl(output, F_DUPFD, LIFELINE + 1);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    dup3(lifeline, LIFELINE, O_CLOEXEC);
    /* An inherited socket or lifeline would keep some other client's from ever closing. */
    if (close_range(LIFELINE + 1, ~0U, 0) != 0) {
        for (int descriptor = LIFELINE + 1; descriptor < MOST_DESCRIPTORS; descriptor++) {
            close(descriptor);
        }
    }
}

static _Noreturn void run_command(const char *command)
{
    setpgid(0, 0);
    for (int number = 1; number < SIGRTMIN; number++) {
        signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(CANNOT_RUN);
}

/* Reports the client's end, but leaves it unreaped, so that its id cannot be given to another
 * process before its group is signalled. */
static bool report_end(pid_t client)
{
    siginfo_t end = {0};
    if (waitid(P_PID, (id_t)client, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid == 0) {
        return false;
    }
    int status = end.si_code == CLD_EXITED ? W_EXITCODE(end.si_status, 0) : end.si_status;
    send(LIFELINE, &status, sizeof status, MSG_NOSIGNAL);
    return true;
}

/* Descendants that left the process group come to us as orphans. False if none can be found. */
static bool kill_children(void)
{
    char list[4096];
    int file = open("/proc/thread-self/children", O_RDONLY);
    ssize_t size = file < 0 ? 0 : read(file, list, sizeof list);
    close(file);
    pid_t child = 0;
    for (ssize_t i = 0; i < size; i++) {
        if (list[i] >= '0' && list[i] <= '9') {
            child = child * 10 + (list[i] - '0');
        } else if (child > 0) {
            kill(child, SIGKILL);
            child = 0;
        }
    }
    return size > 0;
}

void keeper_run(const char *command, int lifeline, int output)
{
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_SETMASK, &signals, NULL);
    setsid();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    arrange_descriptors(lifeline, output);
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    int deaths = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);

    pid_t client = fork();
    if (client == 0) {
        run_command(command);
    }
    if (client < 0) {
        _exit(CANNOT_RUN);
    }
    setpgid(client, client);

    struct pollfd watched[] = {{deaths, POLLIN, 0}, {LIFELINE, POLLIN, 0}};
    bool ended = false;
    while (watched[1].revents == 0) {
        poll(watched, 2, -1);
        struct signalfd_siginfo death;
        if (read(deaths, &death, sizeof death) > 0 && !ended) {
            ended = report_end(client);
        }
    }
    kill(-client, SIGTERM);
    if (!ended) {
        poll(watched, 1, GRACE_MS);
    }
    kill(-client, SIGKILL);
    waitpid(client, NULL, 0);
    while (kill_children() && wait(NULL) > 0) {
    }
    _exit(0);
}
