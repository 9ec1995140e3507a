#include "cli/load_run.h"

#include "cli/load_options.h"
#include "harness/demo/server.h"
#include "loadgen/search.h"
#include "loadgen/verdict.h"
#include "reports/metrics.h"
#include "reports/terminal/terminal.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/file.h"
#include "support/interrupt.h"

#include <event2/event.h>
#include <stdlib.h>

enum { KIB = 1024 };

typedef struct {
    const load_options *options;
    const load_cluster *cluster;
    load_request request;
    console out;
    struct event_base *loop;
    metrics_server *metrics;
    demo_server *server;
    const char *aborted; /* the threshold that has ended the present run */
} session;

static exit_status agree_alone(exit_status status, uint64_t *start)
{
    uint64_t now = clock_wall();
    *start = *start != 0 ? *start : now;
    return status;
}

static bool leads(const session *self)
{
    return self->cluster->rank == 0;
}

static bool on_progress(void *user, load_report *snapshot)
{
    session *self = user;
    bool stop = self->aborted != NULL || interrupt_requested();
    if (self->cluster->exchange != NULL) {
        self->cluster->exchange(snapshot, &stop);
    }
    if (!leads(self)) {
        return !stop;
    }

    /* By the plan's clock, which stands still while clients are setting up. */
    uint64_t elapsed = (uint64_t)((snapshot->ramp_s + snapshot->duration_s) * SECOND);
    if (self->aborted == NULL) {
        self->aborted = threshold_set_abort(&self->request.thresholds, snapshot, elapsed);
    }
    if (self->metrics != NULL) {
        metrics_server_update(self->metrics, snapshot);
    }
    load_progress_show(&self->out, snapshot, elapsed, self->request.plan.end);
    return !stop && (self->aborted == NULL || self->cluster->exchange != NULL);
}

static swarm_options options_for_swarm(session *self)
{
    const load_options *options = self->options;
    const load_request *request = &self->request;
    uint64_t shards = request->shards > 0 ? request->shards : 1;
    return (swarm_options){
        .scenario = &request->scenario,
        .plan = &request->plan,
        .route = &request->route,
        .sources = &request->sources,
        .share = request->shard + shards * self->cluster->rank,
        .shares = shards * self->cluster->size,
        .workers = options->workers,
        .budget = {(size_t)options->memory_kib * KIB, options->work},
        .samples_screen =
            leads(self) && (options->screenshot != NULL || options->paths.html != NULL),
        .loop = self->loop,
        .progress = on_progress,
        .user = self,
    };
}

static bool start_builtin_server(session *self, const swarm_options *share, sw_error *error)
{
    load_request *request = &self->request;
    if (!request->is_builtin) {
        return true;
    }
    demo_options options = {
        .constants = &request->scenario.constants,
        .clients = plan_share(request->plan.room, 0, share->shares) + SCENARIO_MAX_POPULATIONS,
    };
    self->server = demo_server_start(&options, error);
    if (self->server != NULL) {
        request->route.target = *demo_server_endpoint(self->server);
    }
    return self->server != NULL;
}

static void stop_builtin_server(session *self, load_report *report)
{
    demo_counts counts;
    sw_error error;
    if (self->server != NULL && !demo_server_stop(self->server, &counts, &error)) {
        string_list_take(&report->warnings,
                         alloc_printf("The built-in server failed: %s.", error.message));
    }
    self->server = NULL;
}

static exit_status fail(session *self, exit_status status, const sw_error *error)
{
    console_erase(&self->out);
    return command_fail(status, "%s", error->message);
}

static void measure(session *self, swarm *clients, uint64_t start, load_report *report)
{
    sw_error error;
    self->aborted = NULL;
    if (!swarm_run(clients, start, report, &error)) {
        string_list_take(&report->missing, alloc_printf("The run failed: %s.", error.message));
    }
    report->aborted = alloc_text(self->aborted);
    report->shard = self->request.shard;
    report->shard_count = self->request.shards;
}

/* Runs the request's present plan. If that cannot start, it says why and leaves `report` zeroed. */
static exit_status run_plan(session *self, load_report *report)
{
    sw_error error;
    swarm_options share = options_for_swarm(self);
    bool fits = swarm_fits(&share, &error) && start_builtin_server(self, &share, &error);
    swarm *clients = fits ? swarm_prepare(&share, &error) : NULL;
    uint64_t start = self->request.start_at;
    self->request.start_at = 0;
    exit_status status = clients != NULL ? STATUS_PASSED : fail(self, STATUS_CANNOT_RUN, &error);
    status = self->cluster->agree(status, &start);
    if (status == STATUS_PASSED) {
        measure(self, clients, start, report);
    }
    swarm_free(clients);
    stop_builtin_server(self, report);
    if (status != STATUS_PASSED) {
        return status;
    }
    if (self->cluster->gather != NULL) {
        self->cluster->gather(report);
    }
    return verdict_judge(report, &self->request.thresholds);
}

static exit_status run_search(session *self, load_report *report)
{
    load_request *request = &self->request;
    load_search search;
    search_init(&search, &request->plan.search);
    while (search_next(&search, &request->load)) {
        load_report trial = {0};
        sw_error error;
        bool planned = scenario_plan(&request->scenario, &request->load, &request->plan, &error);
        exit_status status =
            planned ? run_plan(self, &trial) : fail(self, STATUS_BAD_INPUT, &error);
        if (leads(self)) {
            console_erase(&self->out);
            console_line(&self->out, STYLE_PLAIN, "Trial at %.10g: %s", search.load,
                         trial.passed ? "passed" : "did not pass");
        }
        search_record(&search, &trial, status);
    }
    return search_finish(&search, report);
}

static bool write_screenshot(const char *path, const load_report *report, sw_error *error)
{
    if (report->screenshot.size == 0) {
        command_warn("%s was not written: the sampled client has no screen, or was "
                     "never ready",
                     path);
        return true;
    }
    return file_write(path, report->screenshot.data, report->screenshot.size, error);
}

static exit_status publish(session *self, const load_report *report, exit_status status)
{
    const load_options *options = self->options;
    sw_error error;
    exit_status unwritten = status == STATUS_PASSED ? STATUS_CANNOT_RUN : status;
    if (!report_write_load(report, &self->request.paths, &error)) {
        status = fail(self, unwritten, &error);
    }
    load_summary_print(&self->out, report);
    if (options->screenshot != NULL && !write_screenshot(options->screenshot, report, &error)) {
        status = fail(self, unwritten, &error);
    }
    return status;
}

static bool start_metrics(session *self, sw_error *error)
{
    if (self->options->metrics == NULL || !leads(self)) {
        return true;
    }
    self->metrics = metrics_server_start(self->loop, &self->request.metrics, error);
    if (self->metrics == NULL) {
        return sw_fail(error, "--metrics: %s", error->message);
    }
    char place[ENDPOINT_TEXT_SIZE];
    endpoint_format(&self->request.metrics, place);
    console_line(&self->out, STYLE_PLAIN, "Metrics are at http://%s/metrics", place);
    return true;
}

static exit_status set_up(session *self, const invocation *call, sw_error *error)
{
    exit_status status = load_request_read(&self->request, call, error);
    self->out = console_open(report_paths_console(&self->request.paths));
    if (status != STATUS_PASSED) {
        return status;
    }
    interrupt_catch();
    self->loop = swarm_loop_new();
    if (self->loop == NULL) {
        sw_error_set(error, "cannot make an event loop; raise the open-file limit (ulimit -n)");
        return STATUS_CANNOT_RUN;
    }
    return start_metrics(self, error) ? STATUS_PASSED : STATUS_CANNOT_RUN;
}

static exit_status run_and_publish(session *self)
{
    load_report report = {0};
    bool searches = self->request.plan.search.vary != VARY_NOTHING;
    exit_status status = searches ? run_search(self, &report) : run_plan(self, &report);

    /* A run that could not start has said why, and has nothing to report. */
    if (leads(self) && (report.version != NULL || report.missing.count > 0)) {
        status = publish(self, &report, status);
    }
    load_report_free(&report);
    return status;
}

exit_status load_run(const invocation *call, const load_cluster *cluster)
{
    static const load_cluster alone = {.size = 1, .agree = agree_alone};
    session *self = alloc_array(1, sizeof *self);
    self->options = call->settings;
    self->cluster = cluster != NULL ? cluster : &alone;
    sw_error error;
    exit_status status = set_up(self, call, &error);
    if (status == STATUS_PASSED) {
        status = run_and_publish(self);
    } else {
        uint64_t start = 0;
        status = self->cluster->agree(fail(self, status, &error), &start);
    }
    metrics_server_free(self->metrics);
    if (self->loop != NULL) {
        event_base_free(self->loop);
    }
    load_request_free(&self->request);
    free(self);
    return status;
}
