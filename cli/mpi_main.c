/* swimtest-mpi: `swimtest load`, split over the ranks of an MPI job.
 *
 * MPI's blocking calls spin, which would take a core from the clients. So every call here is
 * non-blocking, and a rank that has to wait sleeps between tests. */
#include "cli/load_run.h"
#include "cli/program.h"
#include "reports/load_json.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The analyzer takes only MPI_Wait, and not MPI_Test, for the end of a request. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */

enum { LEADER = 0 };
enum { TAG_PROGRESS, TAG_FINAL, TAG_STOP };

#define POLL_INTERVAL (2 * MILLISECOND)
#define START_DELAY (50 * MILLISECOND)

/* When a rank dies or the job is cancelled, mpirun sends SIGTERM, and SIGKILL a second later. */
#define PATIENCE_AFTER_SIGNAL (500 * MILLISECOND)

/* One report on its way to or from another rank. */
typedef struct {
    MPI_Request request;
    sw_buffer bytes;
    int tag;
} parcel;

/* The leader's view of another rank. */
typedef struct {
    parcel incoming;
    load_report latest;
    bool finished;
    MPI_Request stop;
} follower;

/* The hooks of a load_cluster take no context, and MPI's own state is as global as this. */
static struct {
    int rank;
    int size;
    bool has_agreed;
    uint64_t give_up_at; /* 0 until a signal comes */
    bool gave_up;        /* some rank may be dead, so nothing more can be awaited */

    follower *followers; /* on the leader, by rank */
    bool has_sent_stop;

    parcel outgoing; /* on the others */
    MPI_Request stop;
} job;

static bool is_complete(MPI_Request *request)
{
    int complete = 0;
    MPI_Test(request, &complete, MPI_STATUS_IGNORE);
    return complete;
}

/* Returns false once waiting has become pointless. */
static bool nap(void)
{
    if (interrupt_requested() && job.give_up_at == 0) {
        job.give_up_at = clock_now() + PATIENCE_AFTER_SIGNAL;
    }
    job.gave_up |= job.give_up_at != 0 && clock_now() >= job.give_up_at;
    if (!job.gave_up) {
        usleep(POLL_INTERVAL);
    }
    return !job.gave_up;
}

static bool await(MPI_Request *request)
{
    while (!job.gave_up && !is_complete(request) && nap()) {
    }
    return !job.gave_up;
}

/* Replaces each of two numbers with its largest value on any rank. */
static bool take_largest(uint64_t *first, uint64_t *second)
{
    static uint64_t numbers[2]; /* MPI may still write here after a wait is given up */
    static MPI_Request request;
    if (job.gave_up) {
        return false;
    }
    numbers[0] = *first;
    numbers[1] = *second;
    MPI_Iallreduce(MPI_IN_PLACE, numbers, 2, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD, &request);
    if (!await(&request)) {
        return false;
    }
    *first = numbers[0];
    *second = numbers[1];
    return true;
}

static void open_run(void)
{
    job.has_sent_stop = false;
    if (job.rank != LEADER) {
        MPI_Irecv(NULL, 0, MPI_BYTE, LEADER, TAG_STOP, MPI_COMM_WORLD, &job.stop);
        return;
    }
    for (int rank = 1; rank < job.size; rank++) {
        job.followers[rank] =
            (follower){.incoming.request = MPI_REQUEST_NULL, .stop = MPI_REQUEST_NULL};
    }
}

/* With no start asked for, each rank counts from the moment of agreement on its own clock, so the
 * machines' clocks need not agree. */
static exit_status agree(exit_status status, uint64_t *start)
{
    uint64_t worst = status;
    job.has_agreed = true;
    if (!take_largest(&worst, start)) {
        return STATUS_INTERRUPTED;
    }
    if (worst == STATUS_PASSED) {
        *start = *start != 0 ? *start : clock_wall() + START_DELAY;
        open_run();
    } else if (status == STATUS_PASSED && job.rank == LEADER) {
        command_fail(STATUS_CANNOT_RUN, "another rank could not start, so none did");
    }
    return (exit_status)worst;
}

static void send_report(const load_report *report, int tag)
{
    parcel *out = &job.outgoing;
    sw_buffer_truncate(&out->bytes, 0);
    (tag == TAG_FINAL ? load_json_write : load_json_write_progress)(report, &out->bytes);
    MPI_Isend(out->bytes.data, (int)out->bytes.size, MPI_BYTE, LEADER, tag, MPI_COMM_WORLD,
              &out->request);
}

static void make_room(sw_buffer *bytes, size_t size)
{
    sw_buffer_truncate(bytes, 0);
    if (sw_buffer_extend(bytes, size) == NULL) {
        MPI_Abort(MPI_COMM_WORLD, (int)command_fail(STATUS_CANNOT_RUN, "out of memory"));
    }
}

static bool start_receiving(parcel *in, int rank)
{
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting, &status);
    if (waiting) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        make_room(&in->bytes, (size_t)size);
        in->tag = status.MPI_TAG;
        MPI_Irecv(in->bytes.data, size, MPI_BYTE, rank, in->tag, MPI_COMM_WORLD, &in->request);
    }
    return waiting;
}

static void unpack(const sw_buffer *bytes, int rank, load_report *report)
{
    sw_error error;
    load_report_free(report);
    if (!load_json_parse(report, bytes->data, bytes->size, &error)) {
        string_list_take(&report->missing, alloc_printf("The report of rank %d is unreadable: %s.",
                                                        rank, error.message));
    }
}

/* Takes whatever has come from the other ranks, and returns whether all have finished. */
static bool collect(void)
{
    bool all_finished = true;
    for (int rank = 1; rank < job.size; rank++) {
        follower *other = &job.followers[rank];
        parcel *in = &other->incoming;
        while (!other->finished && (in->request != MPI_REQUEST_NULL || start_receiving(in, rank)) &&
               is_complete(&in->request)) {
            unpack(&in->bytes, rank, &other->latest);
            other->finished = in->tag == TAG_FINAL;
        }
        all_finished &= other->finished;
    }
    return all_finished;
}

/* Each rank gets exactly one such message in a run, so none is left over for the next. */
static void send_stop(void)
{
    for (int rank = 1; rank < job.size && !job.has_sent_stop; rank++) {
        MPI_Isend(NULL, 0, MPI_BYTE, rank, TAG_STOP, MPI_COMM_WORLD, &job.followers[rank].stop);
    }
    job.has_sent_stop = true;
}

/* The others' news is a little older, so the series is cut where the oldest ends. Its last seconds
 * would otherwise show a drop in load that never was. */
static void add_progress(load_report *snapshot)
{
    uint64_t seconds = UINT64_MAX;
    for (int rank = 1; rank < job.size; rank++) {
        const follower *other = &job.followers[rank];
        uint64_t known = (uint64_t)other->latest.series.count << other->latest.series.doublings;
        seconds = known < seconds && !other->finished ? known : seconds;
        load_report_merge(snapshot, &other->latest);
    }
    load_series_truncate(&snapshot->series, (size_t)(seconds >> snapshot->series.doublings));
}

static void exchange(load_report *snapshot, bool *stop)
{
    if (job.rank != LEADER) {
        if (is_complete(&job.outgoing.request)) {
            send_report(snapshot, TAG_PROGRESS);
        }
        *stop |= is_complete(&job.stop);
        return;
    }
    collect();
    add_progress(snapshot);
    *stop |= snapshot->partial;
    if (*stop) {
        send_stop();
    }
}

static void gather_on_leader(load_report *report)
{
    if (report->partial || report->aborted != NULL) {
        send_stop();
    }
    while (!collect() && nap()) {
        if (interrupt_requested()) {
            send_stop();
        }
    }
    send_stop();
    for (int rank = 1; rank < job.size; rank++) {
        follower *other = &job.followers[rank];
        if (!load_report_same_plan(report, &other->latest)) {
            string_list_take(&report->missing,
                             alloc_printf("Rank %d ran another plan: give every rank the same "
                                          "options, scenario and constants.",
                                          rank));
        }
        load_report_merge(report, &other->latest);
        load_report_free(&other->latest);
        if (!other->finished) {
            string_list_take(&report->missing,
                             alloc_printf("Rank %d did not finish; its results are those that it "
                                          "had last sent.",
                                          rank));
        } else if (await(&other->stop)) {
            sw_buffer_free(&other->incoming.bytes);
        }
    }
}

/* All ranks judge the same merged report, so that they take the same next step in a search. */
static void share_report(load_report *report)
{
    static sw_buffer bytes;
    static MPI_Request request;
    if (job.rank == LEADER) {
        load_json_write(report, &bytes);
    }
    uint64_t size = bytes.size;
    if (!take_largest(&size, &(uint64_t){0})) {
        return;
    }
    if (job.rank != LEADER) {
        make_room(&bytes, size);
    }
    MPI_Ibcast(bytes.data, (int)size, MPI_BYTE, LEADER, MPI_COMM_WORLD, &request);
    if (!await(&request)) {
        return;
    }
    if (job.rank != LEADER) {
        unpack(&bytes, LEADER, report);
    }
    sw_buffer_free(&bytes);
}

static void gather(load_report *report)
{
    if (job.rank == LEADER) {
        gather_on_leader(report);
    } else if (await(&job.outgoing.request)) {
        send_report(report, TAG_FINAL);
        await(&job.outgoing.request);
        await(&job.stop);
    }
    share_report(report);
    report->partial |= job.gave_up;
}

static exit_status run_on_ranks(const invocation *call)
{
    const load_cluster cluster = {(uint64_t)job.rank, (uint64_t)job.size, agree, exchange, gather};
    return load_run(call, &cluster);
}

/* No rank leaves before the reports are written, since mpirun would then end the rest. */
static exit_status conclude(exit_status status)
{
    uint64_t worst = status;
    if (!job.has_agreed) {
        /* This rank never came to a run, and any that did are waiting to hear from it. */
        agree(status != STATUS_PASSED ? status : STATUS_BAD_INPUT, &(uint64_t){0});
    }
    return take_largest(&worst, &(uint64_t){0}) ? (exit_status)worst : status;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &job.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &job.size);
    job.outgoing.request = MPI_REQUEST_NULL;
    if (job.rank == LEADER) {
        job.followers = alloc_array((size_t)job.size, sizeof *job.followers);
    } else if (freopen("/dev/null", "w", stdout) == NULL) {
        MPI_Abort(MPI_COMM_WORLD, STATUS_CANNOT_RUN);
    }

    /* mpirun gives each rank a terminal, even when its own output goes to a log. */
    setenv("TERM", "dumb", true);

    command load = load_command;
    load.run = run_on_ranks;
    const command *const commands[] = {&load, NULL};
    exit_status status = conclude(program_main(commands, argc, argv));
    if (!job.gave_up) {
        MPI_Finalize();
        free(job.followers);
        sw_buffer_free(&job.outgoing.bytes);
    }
    return (int)status;
}

/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */
