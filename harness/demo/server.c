#include "harness/demo/server.h"

#include "harness/demo/worker.h"
#include "support/alloc.h"
#include "support/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RESERVED_FILES = 16, CLIENTS_WORTH_A_CORE = 1000, CACHE_LINE = 64 };

/* In memory that is shared with the parent, so that counts outlast a worker that is killed. */
typedef struct {
    _Alignas(CACHE_LINE) demo_counts counts;
} scoreboard;

typedef struct {
    pid_t pid;    /* or 0 */
    int turn;     /* see worker.h */
    int lifeline; /* a pipe whose other end closes when the worker ends */
} child;

struct demo_server {
    endpoint place;
    size_t worker_count;
    child *children;
    scoreboard *boards;
    int listener;
    int stop;
    int lifelines; /* an epoll set */
};

static uint64_t divide_up(uint64_t a, uint64_t b)
{
    return a / b + (a % b != 0);
}

static bool choose_workers(const demo_options *options, size_t *workers, sw_error *error)
{
    machine here = machine_measure();
    if (options->workers > 0) {
        *workers = options->workers;
        return true;
    }
    uint64_t needed =
        divide_up(options->clients, here.files > RESERVED_FILES ? here.files - RESERVED_FILES : 1);
    if (needed > DEMO_MAX_WORKERS) {
        return sw_fail(error,
                       "%" PRIu64 " clients need more than %d workers while a process may open "
                       "%" PRIu64 " files; raise `ulimit -Hn`, or ask for fewer clients",
                       options->clients, DEMO_MAX_WORKERS, here.files);
    }
    uint64_t useful = divide_up(options->clients, CLIENTS_WORTH_A_CORE);
    useful = useful < here.cores ? useful : here.cores;
    useful = useful > needed ? useful : needed;
    *workers = useful > 0 ? (size_t)useful : 1;
    return true;
}

static void close_if_open(int descriptor)
{
    if (descriptor >= 0) {
        close(descriptor);
    }
}

_Noreturn static void become_worker(const demo_server *server, size_t index,
                                    const demo_content *content, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) < 0 || getppid() != parent) {
        _exit(EXIT_FAILURE);
    }
    /* A terminal signals the whole group, but the parent decides when the server stops. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    size_t next = (index + 1) % server->worker_count;
    for (size_t i = 0; i < server->worker_count; i++) {
        close_if_open(server->children[i].lifeline);
        close_if_open(i == index || i == next ? -1 : server->children[i].turn);
    }
    demo_worker_options options = {
        .content = content,
        .counts = &server->boards[index].counts,
        .listener = server->listener,
        .stop = server->stop,
        .own_turn = server->children[index].turn,
        .next_turn = server->children[next].turn,
    };
    _exit(demo_worker_run(&options) ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* This and the next leave the cause of a failure in errno. */
static bool fork_worker(demo_server *server, size_t index, const demo_content *content)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) < 0) {
        return false;
    }
    server->children[index].lifeline = ends[0];
    pid_t parent = getpid();
    pid_t pid = fork();
    if (pid == 0) {
        become_worker(server, index, content, parent);
    }
    close(ends[1]);
    server->children[index].pid = pid > 0 ? pid : 0;
    struct epoll_event wanted = {.events = EPOLLIN};
    return pid > 0 && epoll_ctl(server->lifelines, EPOLL_CTL_ADD, ends[0], &wanted) == 0;
}

static bool fork_workers(demo_server *server, const demo_content *content)
{
    void *shared = mmap(NULL, server->worker_count * sizeof *server->boards, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    server->boards = shared == MAP_FAILED ? NULL : shared;
    server->stop = eventfd(0, EFD_CLOEXEC);
    server->lifelines = epoll_create1(EPOLL_CLOEXEC);
    bool ready = server->boards != NULL && server->stop >= 0 && server->lifelines >= 0;
    for (size_t i = 0; ready && i < server->worker_count; i++) {
        server->children[i].turn = eventfd(i == 0, EFD_CLOEXEC | EFD_NONBLOCK);
        ready = server->children[i].turn >= 0;
    }
    for (size_t i = 0; ready && i < server->worker_count; i++) {
        ready = fork_worker(server, i, content);
    }
    return ready;
}

static demo_server *new_server(const demo_options *options, size_t workers)
{
    demo_server *server = alloc_array(1, sizeof *server);
    *server = (demo_server){
        .place = options->listen,
        .worker_count = workers,
        .children = alloc_array(workers, sizeof *server->children),
        .stop = -1,
        .lifelines = -1,
    };
    if (server->place.host[0] == '\0') {
        server->place = (endpoint){.host = "127.0.0.1"};
    }
    for (size_t i = 0; i < workers; i++) {
        server->children[i] = (child){.turn = -1, .lifeline = -1};
    }
    return server;
}

demo_server *demo_server_start(const demo_options *options, sw_error *error)
{
    size_t workers = 0;
    demo_content content;
    if (!choose_workers(options, &workers, error) ||
        !demo_content_init(&content, options->constants, error)) {
        return NULL;
    }
    demo_server *server = new_server(options, workers);
    server->listener = endpoint_listen(&server->place, error);
    bool started = server->listener >= 0 &&
                   (fork_workers(server, &content) ||
                    sw_fail(error, "cannot start %zu demo workers: %s", workers, strerror(errno)));
    demo_content_free(&content);

    /* Only the workers hold the port, so that it closes with them. */
    close_if_open(server->listener);
    if (!started) {
        demo_counts unused;
        demo_server_stop(server, &unused, NULL);
        return NULL;
    }
    return server;
}

const endpoint *demo_server_endpoint(const demo_server *server)
{
    return &server->place;
}

size_t demo_server_workers(const demo_server *server)
{
    return server->worker_count;
}

int demo_server_descriptor(const demo_server *server)
{
    return server->lifelines;
}

static bool reap(pid_t pid, sw_error *error)
{
    kill(pid, SIGCONT); /* a worker that was stopped would never end */
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status)) {
        return sw_fail(error, "the demo server's worker %d died: %s", (int)pid,
                       strsignal(WTERMSIG(status)));
    }
    return WEXITSTATUS(status) == 0 || sw_fail(error, "the demo server's worker %d exited with %d",
                                               (int)pid, WEXITSTATUS(status));
}

bool demo_server_stop(demo_server *server, demo_counts *counts, sw_error *error)
{
    *counts = (demo_counts){0};
    eventfd_write(server->stop, 1);
    bool all_well = true;
    for (size_t i = 0; i < server->worker_count; i++) {
        const child *worker = &server->children[i];
        if (worker->pid > 0) {
            all_well = reap(worker->pid, error) && all_well;
            demo_counts_add(counts, &server->boards[i].counts);
        }
        close_if_open(worker->turn);
        close_if_open(worker->lifeline);
    }
    if (server->boards != NULL) {
        munmap(server->boards, server->worker_count * sizeof *server->boards);
    }
    close_if_open(server->stop);
    close_if_open(server->lifelines);
    free(server->children);
    free(server);
    return all_well;
}
