#include "loadgen/swarm.h"

#include "loadgen/engine/crew.h"
#include "loadgen/engine/member.h"
#include "loadgen/engine/timeline.h"
#include "support/alloc.h"
#include "support/interrupt.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* The share of free memory that clients may take before the run is cut short. */
#define MEMORY_SHARE 0.8
#define WAIT_STEP (50 * MILLISECOND)
#define LATE_START SECOND

struct swarm {
    swarm_options options;
    machine host;
    uint64_t workers;
    source_set spread; /* used if none were given */
    device_set devices;
    string_list warnings;
    worker_job job;
    uint64_t started; /* since 1970 */
};

struct event_base *swarm_loop_new(void)
{
    return worker_loop_new();
}

static double highest_rate(const swarm_options *options)
{
    const load_plan *plan = options->plan;
    double rate = plan->rate == PLAN_RATE_MAX ? INFINITY : plan->rate;
    for (size_t i = 0; plan->open && i < plan->stage_count; i++) {
        /* A session costs about as much as this many actions. */
        enum { SESSION_COST = 20 };
        rate = fmax(rate, plan->stages[i].target * SESSION_COST);
    }
    return rate / (double)options->shares;
}

static const source_set *sources_of(const swarm *self)
{
    return self->options.sources->count > 0 ? self->options.sources : &self->spread;
}

static bool size_up(swarm *self, sw_error *error)
{
    const swarm_options *options = &self->options;
    const load_plan *plan = options->plan;
    self->host = machine_measure();

    /* Other shares may run on this machine, and ports stay taken for a while after a session. */
    source_set_spread(&self->spread, options->route, plan->clients, self->host.ports);
    demand load = {
        .clients = plan_share(plan->room, options->share, options->shares),
        .is_cap = plan->open,
        .rate = highest_rate(options),
        .workers = options->workers,
        .sources = later(sources_of(self)->count, 1),
        .shares_cores = route_is_loopback(options->route),
    };
    self->workers = preflight_check(&load, &self->host, error);
    return self->workers > 0;
}

bool swarm_fits(const swarm_options *options, sw_error *error)
{
    swarm trial = {.options = *options};
    bool fits = size_up(&trial, error);
    source_set_free(&trial.spread);
    return fits;
}

static bool run_job(swarm *self, load_report *report, sw_error *error)
{
    worker_job *job = &self->job;
    double allowance = (double)self->host.memory / (double)job->workers;
    job->route = self->options.route;
    job->sources = sources_of(self);
    job->devices = &self->devices;
    job->memory = (uint64_t)(MEMORY_SHARE * fmin(allowance, (double)self->host.process_memory));
    job->board = board_new();
    if (job->board == NULL) {
        return sw_fail(error, "out of memory");
    }
    bool ran = job->workers > 1 ? crew_run(job, self->options.loop, report, error)
                                : worker_run(job, self->options.loop, report, error);
    board_free(job->board);
    return ran;
}

static bool has_warm_cache(const scenario *script)
{
    for (size_t i = 0; i < script->population_count; i++) {
        if (script->populations[i].warm_cache) {
            return true;
        }
    }
    return false;
}

static bool warm_caches(swarm *self, sw_error *error)
{
    const scenario *script = self->options.scenario;
    load_plan visit = {
        .timeout = 2 * timeline_patience(self->options.plan),
        .end = 1,
        .clients = script->population_count,
        .room = script->population_count,
        .stages = {{.target = (double)script->population_count}},
        .stage_count = 1,
    };
    self->job = (worker_job){
        .walk = {script, &visit},
        .workers = 1,
        .parts = 1,
        .start = clock_now(),
        .warms_caches = true,
    };
    load_report report = {0};
    bool ran = run_job(self, &report, error);
    if (report.ready.count < report.clients.sessions) {
        string_list_add(&self->warnings, "The session that was to fill a warm cache did not get "
                                         "through set-up, so those clients may have started cold.");
    }
    load_report_free(&report);
    return ran;
}

swarm *swarm_prepare(const swarm_options *options, sw_error *error)
{
    swarm *self = alloc_array(1, sizeof *self);
    self->options = *options;
    if (!size_up(self, error) ||
        !device_set_init(&self->devices, options->scenario, &member_hooks, options->budget,
                         error) ||
        (has_warm_cache(options->scenario) && !warm_caches(self, error))) {
        swarm_free(self);
        return NULL;
    }
    return self;
}

void swarm_free(swarm *self)
{
    if (self != NULL) {
        device_set_free(&self->devices);
        source_set_free(&self->spread);
        string_list_free(&self->warnings);
        free(self);
    }
}

/* Fills in what was run, which no worker knows. */
static void describe(const swarm *self, load_report *report)
{
    const swarm_options *options = &self->options;
    const load_plan *plan = options->plan;
    uint64_t clients = plan_share(plan->clients, options->share, options->shares);
    char target[ENDPOINT_TEXT_SIZE];
    endpoint_format(&options->route->target, target);
    *report = (load_report){
        .version = alloc_text(SWIMTEST_VERSION),
        .target = alloc_text(target),
        .scenario = alloc_text(options->scenario->name),
        .digest = alloc_printf("%016" PRIx64, plan->digest),
        .seed = plan->seed,
        .started = self->started,
        .timeout = plan->timeout,
        .rate_asked = fmax(plan->rate, 0) * (double)clients / (double)plan->clients,
        .rate_max = plan->rate == PLAN_RATE_MAX,
        .clients.asked = plan->open ? 0 : clients,
        .generator.workers = self->workers,
    };
    for (size_t i = 0; i < self->warnings.count; i++) {
        string_list_add(&report->warnings, self->warnings.items[i]);
    }
}

static void complete(const swarm *self, const load_report *measured, load_report *report)
{
    describe(self, report);
    load_report_merge(report, measured);
    report->clients.peak = measured->clients.peak;
}

static void show_progress(void *user, const load_report *measured)
{
    const swarm *self = user;
    load_report snapshot;
    complete(self, measured, &snapshot);
    if (!self->options.progress(self->options.user, &snapshot)) {
        self->job.board->stop = true;
    }
    load_report_free(&snapshot);
}

static void wait_until(swarm *self, uint64_t start)
{
    uint64_t now = clock_wall();
    if (now >= start + LATE_START) {
        string_list_take(
            &self->warnings,
            alloc_printf("The run began %.1f s after the time that it was to start at.",
                         (double)(now - start) / SECOND));
    }
    for (; now < start && !interrupt_requested(); now = clock_wall()) {
        struct timeval step = {.tv_usec = (suseconds_t)earlier(start - now, WAIT_STEP)};
        event_base_loopexit(self->options.loop, &step);
        event_base_dispatch(self->options.loop);
    }
    self->started = now;
}

bool swarm_run(swarm *self, uint64_t start, load_report *report, sw_error *error)
{
    const swarm_options *options = &self->options;
    wait_until(self, start);
    self->job = (worker_job){
        .walk = {options->scenario, options->plan},
        .workers = self->workers,
        .part = options->share,
        .parts = options->shares,
        .start = clock_now(),
        .samples_screen = options->samples_screen,
        .progress = show_progress,
        .user = self,
    };
    load_report measured = {0};
    bool ran = run_job(self, &measured, error);
    if (ran) {
        complete(self, &measured, report);
        report->partial = interrupt_requested();
    }
    load_report_free(&measured);
    return ran;
}
