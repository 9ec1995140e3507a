#include "loadgen/search.h"

#include "support/alloc.h"

#include <math.h>

static const struct {
    const char *name;
    const char *unit;
} variables[] = {
    [VARY_CLIENTS] = {"clients", "clients"},
    [VARY_RATE] = {"rate", "actions a second"},
    [VARY_ARRIVALS] = {"arrivals", "arrivals a second"},
};

void search_init(load_search *self, const search_settings *settings)
{
    *self = (load_search){.settings = *settings};
}

/* 0 when there is nothing left to try. */
static double next_load(const load_search *self)
{
    const search_settings *settings = &self->settings;
    if (self->result.trial_count == 0) {
        return settings->from;
    }
    if (self->interrupted || self->passed == 0 || self->passed >= settings->to) {
        return 0;
    }
    if (self->failed == 0) {
        return fmin(2 * self->passed, settings->to);
    }
    double middle = (self->passed + self->failed) / 2;
    middle = settings->vary == VARY_CLIENTS ? floor(middle) : middle;
    bool close_enough = self->failed - self->passed <= self->passed * settings->precision;
    return close_enough || middle <= self->passed ? 0 : middle;
}

bool search_next(load_search *self, load_settings *options)
{
    self->load = next_load(self);
    if (self->load == 0) {
        return false;
    }
    if (self->settings.vary == VARY_CLIENTS) {
        options->clients = (uint64_t)self->load;
    } else if (self->settings.vary == VARY_RATE) {
        options->rate = self->load;
    } else {
        options->arrivals = self->load;
    }
    return true;
}

static void add_trial(load_search *self, const load_report *trial)
{
    search_result *result = &self->result;
    latency_summary latency = load_report_latency(trial);
    result->trials = alloc_grow(result->trials, result->trial_count, sizeof *result->trials);
    result->trials[result->trial_count++] = (search_trial){
        .load = self->load,
        .passed = trial->passed,
        .saturated = trial->generator.saturated,
        .rate = load_report_rate(trial),
        .p99_ms = latency.present ? latency.p99 : -1,
        .reason = trial->reasons.count > 0 ? alloc_text(trial->reasons.items[0]) : NULL,
    };
}

void search_record(load_search *self, load_report *trial, exit_status status)
{
    add_trial(self, trial);
    if (status == STATUS_PASSED) {
        self->passed = self->load;
    } else if (status == STATUS_INTERRUPTED) {
        self->interrupted = true;
    } else {
        self->failed = self->load;
        self->failed_with = status;
    }
    if (status == STATUS_PASSED || self->passed == 0) {
        load_report_free(&self->kept);
        self->kept = *trial;
        *trial = (load_report){0};
    } else {
        load_report_free(trial);
    }
}

static char *conclude(const load_search *self)
{
    const char *unit = variables[self->settings.vary].unit;
    if (self->interrupted) {
        return alloc_printf("The search was interrupted; %.10g %s had passed.", self->passed, unit);
    }
    if (self->passed == 0) {
        return alloc_printf("The lowest load, %.10g %s, did not pass.", self->failed, unit);
    }
    if (self->failed == 0) {
        return alloc_printf("The highest load tried, %.10g %s, passed; the server's limit lies "
                            "above it.",
                            self->passed, unit);
    }
    if (self->failed_with != STATUS_FELL_SHORT) {
        return alloc_printf("%.10g %s passed, but the trial at %.10g says nothing sure of the "
                            "server, so its limit was not found.",
                            self->passed, unit, self->failed);
    }
    return alloc_printf("The highest load that passed is %.10g %s; %.10g fell short.", self->passed,
                        unit, self->failed);
}

static exit_status final_status(const load_search *self)
{
    if (self->interrupted) {
        return STATUS_INTERRUPTED;
    }
    bool found = self->passed > 0 && self->failed_with == STATUS_FELL_SHORT;
    return found ? STATUS_PASSED : self->failed_with;
}

exit_status search_finish(load_search *self, load_report *report)
{
    exit_status status = final_status(self);
    *report = self->kept;
    report->search = self->result;
    report->search.varied = alloc_text(variables[self->settings.vary].name);
    report->search.best = self->passed;
    report->search.conclusion = conclude(self);
    report->partial |= self->interrupted;
    report->passed = status == STATUS_PASSED;
    if (!report->passed) {
        string_list_add(&report->reasons, report->search.conclusion);
    }
    *self = (load_search){0};
    return status;
}
