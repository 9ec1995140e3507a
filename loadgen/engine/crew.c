#include "loadgen/engine/crew.h"

#include "loadgen/engine/child.h"
#include "reports/load_json.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TICK (50 * MILLISECOND)

/* Workers send snapshots on the second, and the merged one waits this long for them. */
#define SNAPSHOT_DELAY (100 * MILLISECOND)

enum {
    PIPE_SIZE = 1 << 20,
    CHUNK_SIZE = 64 << 10,

    /* Overtime is counted in ticks, so that none is charged while this process is stopped too. */
    OVERTIME_TICKS = 10 * SECOND / TICK
};

typedef struct {
    pid_t process;
    struct event *readable; /* NULL once the pipe has closed */
    sw_buffer received;
    load_report report; /* the latest */
    bool is_final;
    bool hung;
} hand;

typedef struct {
    const worker_job *job;
    hand *hands;
    size_t count;
    uint64_t deadline;
    uint64_t overtime;
    uint64_t next_snapshot;
} crew;

/* A snapshot holds only its last intervals. The earlier ones are kept in case it is the last. */
static void keep_history(load_series *before, load_series *latest)
{
    if (latest->count == 0) {
        return;
    }
    load_series_at(before, (latest->count - 1) * (SECOND << latest->doublings));
    for (size_t i = 0; i < latest->count; i++) {
        load_interval blank = latest->intervals[i];
        if (blank.clients != 0 || blank.errors != 0 || blank.actions.planned != 0) {
            return;
        }
        latest->intervals[i] = before->intervals[i];
        before->intervals[i] = blank;
    }
}

static void take_messages(hand *self)
{
    message_header header;
    while (self->received.size >= sizeof header) {
        memcpy(&header, self->received.data, sizeof header);
        if (self->received.size - sizeof header < header.size) {
            return;
        }
        load_report report = {0};
        if (load_json_parse(&report, self->received.data + sizeof header, header.size, NULL)) {
            self->is_final = header.kind == MESSAGE_FINAL;
            if (!self->is_final) {
                keep_history(&self->report.series, &report.series);
            }
            load_report_free(&self->report);
            self->report = report;
        }
        sw_buffer_consume(&self->received, sizeof header + header.size);
    }
}

static void close_pipe(hand *self)
{
    if (self->readable != NULL) {
        int pipe = event_get_fd(self->readable);
        event_free(self->readable);
        self->readable = NULL;
        close(pipe);
    }
}

static void on_readable(evutil_socket_t pipe, short events, void *user)
{
    (void)events;
    hand *self = user;
    uint8_t chunk[CHUNK_SIZE];
    ssize_t size = read(pipe, chunk, sizeof chunk);
    if (size > 0) {
        sw_buffer_append(&self->received, chunk, (size_t)size);
        take_messages(self);
    } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_pipe(self);
    }
}

static worker_job job_of(const crew *self, size_t index)
{
    worker_job job = *self->job;
    job.part += index * job.parts;
    job.parts *= job.workers;
    job.samples_screen = job.samples_screen && index == 0;
    return job;
}

static bool hire(crew *self, struct event_base *loop, sw_error *error)
{
    int ends[2];
    if (pipe2(ends, O_NONBLOCK | O_CLOEXEC) != 0) {
        return sw_fail(error, "cannot start a worker: %s", strerror(errno));
    }
    fcntl(ends[1], F_SETPIPE_SZ, PIPE_SIZE);
    pid_t parent = getpid();
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        for (size_t i = 0; i < self->count; i++) {
            close(event_get_fd(self->hands[i].readable));
        }
        child_main(job_of(self, self->count), parent, ends[1]);
    }
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return sw_fail(error,
                       "cannot start a worker: %s; raise the limit on processes (ulimit -u), "
                       "or give fewer --workers",
                       strerror(cause));
    }
    hand *hired = &self->hands[self->count++];
    hired->process = process;
    hired->readable = event_new(loop, ends[0], EV_READ | EV_PERSIST, on_readable, hired);
    return (hired->readable != NULL && event_add(hired->readable, NULL) == 0) ||
           sw_fail(error, "out of memory");
}

static void merge_hands(const crew *self, load_report *merged)
{
    for (size_t i = 0; i < self->count; i++) {
        load_report_merge(merged, &self->hands[i].report);
    }

    /* Each worker knows only its own peaks, whose sum may be too high. */
    uint64_t peak = self->job->board->peak;
    merged->clients.peak = peak;
    for (size_t i = 0; i < merged->series.count; i++) {
        uint64_t *clients = &merged->series.intervals[i].clients;
        *clients = *clients < peak ? *clients : peak;
    }
}

static void end_stragglers(crew *self)
{
    for (hand *each = self->hands; each < self->hands + self->count; each++) {
        if (each->readable != NULL) {
            each->hung = true;
            kill(each->process, SIGKILL);
        }
    }
}

static void on_tick(evutil_socket_t descriptor, short events, void *user)
{
    (void)descriptor;
    (void)events;
    crew *self = user;
    const worker_job *job = self->job;
    uint64_t now = clock_now();
    if (now >= self->next_snapshot && job->progress != NULL) {
        self->next_snapshot += (now - self->next_snapshot) / SECOND * SECOND + SECOND;
        load_report merged = {0};
        merge_hands(self, &merged);
        job->progress(job->user, &merged);
        load_report_free(&merged);
    }
    if (interrupt_requested()) {
        job->board->stop = true;
    }
    if (job->board->stop && now + worker_stop_limit() < self->deadline) {
        self->deadline = now + worker_stop_limit();
    }
    if (now >= self->deadline && ++self->overtime == OVERTIME_TICKS) {
        end_stragglers(self);
    }
}

static bool is_working(const crew *self)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->hands[i].readable != NULL) {
            return true;
        }
    }
    return false;
}

static bool supervise(crew *self, struct event_base *loop, sw_error *error)
{
    struct event *tick = event_new(loop, -1, EV_PERSIST, on_tick, self);
    bool running = tick != NULL && event_add(tick, &(struct timeval){.tv_usec = TICK}) == 0;
    while (running && is_working(self)) {
        running = event_base_loop(loop, EVLOOP_ONCE) >= 0;
    }
    if (tick != NULL) {
        event_free(tick);
    }
    return running || sw_fail(error, "the event loop failed");
}

static void write_off(action_counts *counts)
{
    counts->lost = counts->sent - counts->answered - counts->timed_out;
}

/* What a worker had in flight at its last snapshot was lost with it. */
static void write_off_in_flight(load_report *report)
{
    write_off(&report->actions);
    for (size_t i = 0; i < report->step_count; i++) {
        write_off(&report->steps[i].actions);
    }
    for (size_t i = 0; i < report->series.count; i++) {
        write_off(&report->series.intervals[i].actions);
    }
}

static char *describe_ending(const hand *self, int status)
{
    if (self->hung) {
        return alloc_text("hung, and was ended");
    }
    if (WIFSIGNALED(status)) {
        return alloc_printf("died (signal %d, %s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    }
    return self->is_final ? alloc_text("was told to stop")
                          : alloc_printf("died (exit status %d)", WEXITSTATUS(status));
}

static void reap(crew *self, size_t index)
{
    hand *gone = &self->hands[index];
    int status = 0;
    close_pipe(gone);
    waitpid(gone->process, &status, 0);
    load_report *report = &gone->report;
    if (gone->is_final && (!report->partial || interrupt_requested())) {
        return;
    }
    char *ending = describe_ending(gone, status);
    string_list_take(&report->missing,
                     alloc_printf("Worker %zu of %zu %s; the report holds its first %.0f s.",
                                  index + 1, self->count, ending,
                                  report->ramp_s + report->duration_s));
    free(ending);
    write_off_in_flight(report);
    report->partial = false;
}

bool crew_run(const worker_job *job, struct event_base *loop, load_report *report, sw_error *error)
{
    crew self = {
        .job = job,
        .hands = alloc_array(job->workers, sizeof *self.hands),
        .next_snapshot = job->start + SECOND + SNAPSHOT_DELAY,
    };
    worker_job first = job_of(&self, 0);
    self.deadline = job->start + worker_time_limit(&first);
    bool ran = true;
    while (ran && self.count < job->workers) {
        ran = hire(&self, loop, error);
    }
    ran = ran && supervise(&self, loop, error);
    for (size_t i = 0; i < self.count; i++) {
        if (!ran) {
            kill(self.hands[i].process, SIGKILL);
        }
        reap(&self, i);
    }
    merge_hands(&self, report);
    for (size_t i = 0; i < self.count; i++) {
        sw_buffer_free(&self.hands[i].received);
        load_report_free(&self.hands[i].report);
    }
    free(self.hands);
    return ran;
}
