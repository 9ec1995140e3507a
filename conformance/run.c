#include "conformance/run.h"

#include "conformance/run_state.h"
#include "conformance/suspects.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <stdlib.h>

/* A client that fails so often running is beyond testing, and each time may cost a timeout. */
enum { MOST_ERRORS_IN_A_ROW = 25 };

/* To come back for a last cleanup, after the final vector ended its connection. */
#define FAREWELL_TIMEOUT (2 * SECOND)

static void stop_locked(run_state *run, exit_status status, const char *problem)
{
    if (run->report->problem == NULL && problem != NULL) {
        run->report->problem = alloc_text(problem);
    }
    run->stop_status = run->stopped ? run->stop_status : status;
    run->stopped = true;
    pthread_cond_broadcast(&run->changed);
}

void run_stop(run_state *run, exit_status status, const char *problem)
{
    pthread_mutex_lock(&run->lock);
    stop_locked(run, status, problem);
    pthread_mutex_unlock(&run->lock);
}

/* With the lock held, waits for the vectors that decide a need. NULL if it is met. */
static char *explain_unmet(run_state *run, const need *wanted)
{
    const trial *skipped = NULL;
    bool passed = false;
    for (size_t i = 0; i < wanted->count; i++) {
        while (!run->finished[wanted->deciders[i]] && !run->stopped) {
            pthread_cond_wait(&run->changed, &run->lock);
        }
        if (run->stopped) {
            return NULL;
        }
        const trial *decider = &run->trials[wanted->deciders[i]];
        const string_list *rulings = &decider->result.rulings;
        if (decider->result.verdict != VERDICT_PASS && decider->result.verdict != VERDICT_SKIP) {
            bool named = rulings->count == 0 || string_list_has(rulings, wanted->label);
            return alloc_printf("it needs %s%s%s, which the client does not follow: see %s",
                                wanted->label, named ? "" : " as in ",
                                named ? "" : rulings->items[0], decider->result.id);
        }
        passed = passed || decider->result.verdict == VERDICT_PASS;
        skipped = decider->result.verdict == VERDICT_SKIP ? decider : skipped;
    }
    /* What kept the deciders from running holds for this vector too. */
    return passed || skipped == NULL ? NULL : alloc_text(skipped->result.reason);
}

/* A vector that ran only because others need it is shown if it explains why they did not. */
static bool is_shown(const run_state *run, size_t index)
{
    return run->finished[index] && (run->order->tasks[index].reported ||
                                    verdict_is_failure(run->trials[index].result.verdict));
}

static void record(run_state *run, size_t index)
{
    static const exit_status statuses[] = {[TRIAL_FAULTY_VECTOR] = STATUS_BAD_INPUT,
                                           [TRIAL_NO_CLIENT] = STATUS_CANNOT_RUN,
                                           [TRIAL_INTERRUPTED] = STATUS_INTERRUPTED};
    const trial *done = &run->trials[index];
    const vector_result *result = &done->result;
    if (done->status != TRIAL_JUDGED) {
        stop_locked(run, statuses[done->status],
                    done->status != TRIAL_INTERRUPTED ? done->problem.message : NULL);
        return;
    }
    run->finished[index] = true;
    pthread_cond_broadcast(&run->changed);
    run->reported += run->order->tasks[index].reported;
    if (run->order->tasks[index].reported && run->options->progress != NULL) {
        run->options->progress(run->options->user, run->reported, run->to_report, result);
    }
    if (result->verdict != VERDICT_SKIP) {
        run->errors_in_a_row = result->verdict == VERDICT_ERROR ? run->errors_in_a_row + 1 : 0;
    }
    if (run->errors_in_a_row >= MOST_ERRORS_IN_A_ROW) {
        stop_locked(run, STATUS_FELL_SHORT,
                    "the client crashed or hung in too many vectors in a row");
    } else if (run->options->fail_fast && verdict_is_failure(result->verdict) &&
               !result->known_failing) {
        stop_locked(run, STATUS_FELL_SHORT, NULL);
    }
}

bool run_next_task(run_state *run, stage *venue)
{
    pthread_mutex_lock(&run->lock);
    size_t index = run->next;
    const task *taken = index < run->order->count ? &run->order->tasks[run->next++] : NULL;
    char *unmet = NULL;
    for (size_t i = 0; taken != NULL && unmet == NULL && i < taken->need_count; i++) {
        unmet = explain_unmet(run, &taken->needs[i]);
    }
    bool going = taken != NULL && !run->stopped;
    pthread_mutex_unlock(&run->lock);
    if (going) {
        trial_options options = run->options->trial;
        options.strict = options.strict && taken->reported;
        trial_run(&run->trials[index], venue, &run->client, taken->vector, &options, unmet);
        pthread_mutex_lock(&run->lock);
        record(run, index);
        pthread_mutex_unlock(&run->lock);
    }
    free(unmet);
    return going;
}

static bool open_stage(run_state *run, stage *venue, size_t number)
{
    peer_options options = run->options->peer;
    options.listen.port = number == 0 ? options.listen.port : 0;
    *venue = (stage){.person = run->options->person, .random = run->options->trial.seed + number};
    sw_error error;
    if (!peer_open(&venue->client, &options, &error)) {
        run_stop(run, STATUS_CANNOT_RUN, error.message);
        return false;
    }
    return true;
}

static void close_stage(run_state *run, stage *venue)
{
    if (venue->leftover.size > 0) {
        interrupt_set_aside();
        venue->client.options.connect_timeout = FAREWELL_TIMEOUT;
        if (peer_connect(&venue->client, NULL) == PEER_READY) {
            stage_tidy(venue, &run->client);
        }
    }
    sw_buffer_free(&venue->leftover);
    peer_close(&venue->client);
}

typedef struct {
    run_state *run;
    stage venue;
    pthread_t thread;
} worker;

static void *work(void *argument)
{
    worker *self = argument;
    while (run_next_task(self->run, &self->venue)) {
    }
    return NULL;
}

static void run_workers(run_state *run)
{
    worker *workers = alloc_array(run->options->jobs, sizeof *workers);
    workers[0].run = run;
    size_t count = open_stage(run, &workers[0].venue, 0);
    if (count > 0 && run->options->listening != NULL) {
        run->options->listening(&workers[0].venue.client.doors.main);
    }
    if (count > 0) {
        basics_run(run, &workers[0].venue);
    }
    size_t left = run->stopped ? 0 : run->order->count - run->next;
    while (count > 0 && count < run->options->jobs && count < left &&
           open_stage(run, &workers[count].venue, count)) {
        workers[count].run = run;
        if (pthread_create(&workers[count].thread, NULL, work, &workers[count]) != 0) {
            peer_close(&workers[count].venue.client);
            break;
        }
        count++;
    }
    work(&workers[0]);
    for (size_t i = 1; i < count; i++) {
        pthread_join(workers[i].thread, NULL);
    }
    if (!run->stopped && run->options->sequel != NULL) {
        run->options->sequel(run->options->user, &workers[0].venue, &run->client, run->trials);
    }
    run->report->partial = interrupt_requested();
    for (size_t i = 0; i < count; i++) {
        close_stage(run, &workers[i].venue);
    }
    free(workers);
}

static exit_status collect(run_state *run)
{
    conformance_report *report = run->report;
    name_set *uses = alloc_array(run->order->count, sizeof *uses);
    report->results = alloc_array(run->order->count, sizeof *report->results);
    bool fell_short = false;
    for (size_t i = 0; i < run->order->count; i++) {
        vector_result *result = &run->trials[i].result;
        if (is_shown(run, i)) {
            fell_short =
                fell_short || (result->known_failing ? result->verdict == VERDICT_PASS
                                                     : verdict_is_failure(result->verdict));
            uses[report->result_count] = run->trials[i].uses;
            report->results[report->result_count++] = *result;
            *result = (vector_result){0};
        }
        trial_free(&run->trials[i]);
    }
    suspects_find(report, uses);
    free(uses);
    if (report->partial) {
        return STATUS_INTERRUPTED;
    }
    /* A client that crashed and never came back has fallen short; the run did take place. */
    if (run->stopped && (run->stop_status != STATUS_CANNOT_RUN || !fell_short)) {
        return run->stop_status;
    }
    return fell_short ? STATUS_FELL_SHORT : STATUS_PASSED;
}

exit_status conformance_run(const run_order *order, const run_options *options,
                            conformance_report *report)
{
    run_state run = {
        .order = order,
        .options = options,
        .report = report,
        .trials = alloc_array(order->count, sizeof(trial)),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .changed = PTHREAD_COND_INITIALIZER,
        .finished = alloc_array(order->count, sizeof(bool)),
    };
    for (size_t i = 0; i < order->count; i++) {
        run.to_report += order->tasks[i].reported;
    }
    run_workers(&run);
    exit_status status = collect(&run);
    if (run.reported < run.to_report && report->result_count > 0) {
        string_list_take(&report->notes, alloc_printf("The run stopped with %zu vectors to go.",
                                                      run.to_report - run.reported));
    }
    target_free(&run.client);
    free(run.trials);
    free(run.finished);
    return status;
}
