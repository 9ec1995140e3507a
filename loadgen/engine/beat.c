#include "loadgen/engine/beat.h"

#include "loadgen/engine/timeline.h"
#include "support/machine.h"

#define BEAT (10 * MILLISECOND)
#define MEMORY_CHECK (200 * MILLISECOND)

void beat_init(worker *self)
{
    self->next_beat = self->last_beat = self->now;
    self->next_snapshot = self->job->start + SECOND;
    self->watch.flat_out = self->plan->rate == PLAN_RATE_MAX;
}

static void record_traffic(worker *self)
{
    uint64_t moment = timeline_series_moment(self);
    load_report_add_traffic(self->report, &self->traffic, moment);
    load_report_set_clients(self->report, self->connected, moment);
    self->traffic = (traffic_counts){0};
}

/* Actions are planned from the end of the ramp under a rate, and otherwise from the start. */
static uint64_t active_time(const worker *self)
{
    uint64_t begin = self->plan->rate != 0 && !self->plan->open ? self->plan->ramp : 0;
    return elapsed(begin, earlier(timeline_moment(self), self->end));
}

/* It is measured up to the first beat after the end, so that the drain does not dilute it. */
static void measure_activity(worker *self, bool snapshot_due)
{
    bool ended = timeline_moment(self) >= self->end;
    if (!self->holding && !self->has_ended && (snapshot_due || ended)) {
        self->has_ended = ended;
        self->watch.active = active_time(self);
        self->watch.after = watch_effort(self->report);
    }
}

void beat_update_report(worker *self)
{
    load_report *report = self->report;
    uint64_t moment = earlier(timeline_moment(self), self->end);
    record_traffic(self);
    report->clients.peak = self->job->board->peak;
    report->ramp_s = (double)earlier(moment, self->plan->ramp) / SECOND;
    report->duration_s = (double)elapsed(self->plan->ramp, moment) / SECOND;
    report->active_s = (double)active_time(self) / SECOND;
    report->generator.cpu_s = (double)(machine_cpu_used() - self->cpu_at_start) / SECOND;
    report->generator.rss_bytes = machine_memory_used();
    watch_judge(&self->watch, &report->generator);
}

static bool has_crossed(uint64_t from, uint64_t to, uint64_t period)
{
    return from / period != to / period;
}

void beat_run(worker *self)
{
    const worker_job *job = self->job;
    watch_note_lag(&self->watch, self->now - self->next_beat);
    watch_beat(&self->watch, self->now - self->last_beat, &self->report->generator);
    if (has_crossed(self->last_beat, self->now, MEMORY_CHECK)) {
        self->watch.out_of_memory |= machine_memory_used() > job->memory;
    }
    if (self->watch.out_of_memory) {
        job->board->stop = true;
    }
    self->last_beat = self->now;
    self->next_beat = self->now + BEAT;
    record_traffic(self);
    timeline_advance(self);
    bool snapshot_due = self->now >= self->next_snapshot;
    measure_activity(self, snapshot_due);
    if (snapshot_due && !self->done && job->progress != NULL) {
        self->next_snapshot = self->now + SECOND - (self->now - job->start) % SECOND;
        beat_update_report(self);
        job->progress(job->user, self->report);
    }
}
