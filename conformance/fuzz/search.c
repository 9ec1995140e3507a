#include "conformance/fuzz/search.h"

#include "conformance/fuzz/draw/draw.h"
#include "conformance/fuzz/layout.h"
#include "conformance/fuzz/shrink/shrink.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/interrupt.h"

#include <stdlib.h>

/* Shrinking gets what is left of the duration, within these bounds. */
#define LEAST_SHRINKING (10 * SECOND)
#define MOST_SHRINKING (120 * SECOND)

/* A hang costs a timeout for each candidate, so it is shrunk with a shorter one. */
#define LEAST_TIMEOUT (200 * MILLISECOND)

enum { FIRST_BATCH = 8, MOST_UNUSABLE = 1000 };

typedef struct {
    const arena *ground;
    const fuzz_options *options;
    fuzz_report *report;
    uint64_t started;
    uint64_t next;    /* the index of the next case */
    uint64_t slowest; /* of the batches that passed */
} search;

static uint64_t least(uint64_t left, uint64_t right)
{
    return left < right ? left : right;
}

static uint64_t time_left(const search *self)
{
    uint64_t used = clock_now() - self->started;
    return self->options->duration - least(used, self->options->duration);
}

/* As many as there is time for, at the pace so far. */
static uint64_t batch_size(const search *self)
{
    uint64_t done = self->report->cases;
    uint64_t pace = done > 0 ? (clock_now() - self->started) / done + 1 : 0;
    uint64_t size = done > 0 ? least(time_left(self) / pace + 1, ROUND_SIZE) : FIRST_BATCH;
    return least(size, self->options->cases - done);
}

static void draw_batch(search *self, failure *batch)
{
    const arena *ground = self->ground;
    uint64_t size = batch_size(self);
    *batch = (failure){.cases = alloc_array(ROUND_SIZE, sizeof(specimen))};
    for (size_t tries = 0; batch->count < size && tries < MOST_UNUSABLE; tries++) {
        sample drawn = draw_sample(&ground->allowed, self->options->seed, self->next++);
        batch->count +=
            specimen_make(&batch->cases[batch->count], ground->world, &ground->allowed, drawn);
        if (self->next % ROUND_SIZE == 0 && batch->count > 0) {
            break;
        }
    }
}

static size_t size_of(const failure *batch)
{
    size_t size = 0;
    for (size_t i = 0; i < batch->count; i++) {
        size += sample_size(&batch->cases[i].source);
    }
    return size;
}

static void keep(fuzz_report *report, const arena *ground, failure *found, trial *shown)
{
    json_t *root = batch_vector(ground, found->cases, found->count);
    free(report->vector);
    report->vector = layout_json(root);
    json_decref(root);
    vector_result_free(&report->result);
    report->result = shown->result;
    shown->result = (vector_result){0};
    report->size = size_of(found);
    report->kept = found->count;
}

static void shrink_in_haste(const search *self, failure *found)
{
    peer_options *options = &self->ground->venue->client.options;
    const peer_options patient = *options;
    uint64_t allowed = least(time_left(self), MOST_SHRINKING);
    if (self->ground->venue->timeouts > 0) {
        options->timeout = least(patient.timeout, LEAST_TIMEOUT + 2 * self->slowest);
    }
    options->connect_timeout = least(patient.connect_timeout, LEAST_SHRINKING);
    failure_shrink(found, self->ground,
                   clock_now() + (allowed > LEAST_SHRINKING ? allowed : LEAST_SHRINKING));
    options->timeout = patient.timeout;
}

/* The shrunk case is played once more with the full timeout. If it then passes, the fault comes
 * and goes, or the client was only slow, and the whole batch is the better record. */
static void explain(const search *self, failure *found)
{
    const arena *ground = self->ground;
    fuzz_report *report = self->report;
    keep(report, ground, found, &found->shown);
    shrink_in_haste(self, found);
    trial again = {.status = TRIAL_INTERRUPTED};
    if (!interrupt_requested()) {
        batch_play(ground, batch_vector(ground, found->cases, found->count), &again);
    }
    if (trial_failed(&again)) {
        keep(report, ground, found, &again);
    } else if (again.status == TRIAL_JUDGED) {
        report->fleeting = true;
    } else if (trial_failed(&found->shown)) {
        keep(report, ground, found, &found->shown);
    }
    trial_free(&again);
}

static exit_status play_batch(search *self, failure *batch)
{
    fuzz_report *report = self->report;
    uint64_t started = clock_now();
    batch_play(self->ground, batch_vector(self->ground, batch->cases, batch->count), &batch->shown);
    uint64_t ended = clock_now();
    const trial *done = &batch->shown;
    if (done->status == TRIAL_INTERRUPTED) {
        return STATUS_INTERRUPTED;
    }
    if (done->status != TRIAL_JUDGED) {
        report->problem = alloc_text(done->problem.message);
        return STATUS_CANNOT_RUN;
    }
    report->cases += done->result.cases;
    report->instructions += size_of(batch);
    report->duration = ended - self->started;
    if (trial_failed(done)) {
        explain(self, batch);
        return STATUS_FELL_SHORT;
    }
    self->slowest = ended - started > self->slowest ? ended - started : self->slowest;
    return STATUS_PASSED;
}

exit_status search_run(const arena *ground, const fuzz_options *options, fuzz_report *report)
{
    search self = {.ground = ground, .options = options, .report = report, .started = clock_now()};
    exit_status status = STATUS_PASSED;
    do {
        failure batch;
        draw_batch(&self, &batch);
        if (batch.count > 0) {
            status = play_batch(&self, &batch);
        } else {
            report->problem = alloc_text("no random case fits within the client's limits");
            status = STATUS_CANNOT_RUN;
        }
        failure_free(&batch);
        if (options->progress != NULL) {
            options->progress(options->user, report);
        }
    } while (status == STATUS_PASSED && time_left(&self) > 0 && report->cases < options->cases);
    return status;
}
