#include "cli/load_options.h"

#include "support/calendar.h"
#include "support/clock.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

static bool read_rate(const char *name, const char *text, double *rate, sw_error *error)
{
    if (text == NULL) {
        return true;
    }
    char *end = NULL;
    *rate = strtod(text, &end);
    bool plain = strspn(text, DIGITS ".eE+-") == (size_t)(end - text);
    if (plain && (*end == '\0' || strcmp(end, "/s") == 0) && *rate >= PLAN_LOWEST_RATE &&
        *rate <= PLAN_HIGHEST_RATE) {
        return true;
    }
    return sw_fail(error, "--%s: \"%s\" is not a number from %g to %.0f", name, text,
                   PLAN_LOWEST_RATE, PLAN_HIGHEST_RATE);
}

static bool read_rates(const load_options *options, load_settings *load, sw_error *error)
{
    if (options->rate != NULL && strcmp(options->rate, "max") == 0) {
        load->rate = PLAN_RATE_MAX;
    } else if (!read_rate("rate", options->rate, &load->rate, error)) {
        return sw_fail(error, "%s, or max", error->message);
    }
    return read_rate("arrivals", options->arrivals, &load->arrivals, error);
}

static bool read_scenario(load_request *request, const invocation *call, sw_error *error)
{
    const load_options *options = call->settings;
    if (options->scenario != NULL) {
        return scenario_load(&request->scenario, options->scenario, &call->constants, error);
    }
    if (request->is_builtin) {
        return scenario_load_builtin(&request->scenario, &call->constants, error);
    }
    scenario_init_plain(&request->scenario, &call->constants);
    return true;
}

static bool read_thresholds(load_request *request, const text_list *given, sw_error *error)
{
    const scenario *script = &request->scenario;
    for (size_t i = 0; i < script->thresholds.count; i++) {
        if (!threshold_set_add(&request->thresholds, script->thresholds.items[i],
                               &script->step_names, error)) {
            return false;
        }
    }
    for (size_t i = 0; i < given->count; i++) {
        if (!threshold_set_add(&request->thresholds, given->items[i], &script->step_names, error)) {
            return sw_fail(error, "--threshold: %s", error->message);
        }
    }
    return true;
}

static bool read_shard(load_request *request, const char *text, sw_error *error)
{
    if (text == NULL) {
        return true;
    }
    const char *slash = text + strspn(text, DIGITS);
    if (slash != text && *slash == '/' && slash[1 + strspn(slash + 1, DIGITS)] == '\0') {
        request->shard = strtoull(text, NULL, 10);
        request->shards = strtoull(slash + 1, NULL, 10);
    }
    if (request->shard >= request->shards || request->shards > LOAD_MAX_SHARDS) {
        return sw_fail(error,
                       "--shard: \"%s\" is not I/N, with N from 1 to %d and I from 0 to N - 1",
                       text, LOAD_MAX_SHARDS);
    }
    if (request->plan.search.vary != VARY_NOTHING) {
        return sw_fail(error, "--shard: a search cannot be split, since each of its trials depends "
                              "on the verdict of the last; use swimtest-mpi");
    }
    if (request->shards > request->plan.room) {
        return sw_fail(error, "--shard: %" PRIu64 " shards need at least as many clients",
                       request->shards);
    }
    return true;
}

static bool read_start(load_request *request, const char *text, sw_error *error)
{
    if (text == NULL) {
        return true;
    }
    if (!calendar_parse(text, &request->start_at, error)) {
        return sw_fail(error, "--start-at: %s", error->message);
    }
    uint64_t now = clock_wall();
    if (request->start_at > now + MAX_DURATION || request->start_at + MAX_DURATION < now) {
        return sw_fail(error, "--start-at: \"%s\" is more than 30 days from now", text);
    }
    return true;
}

static bool read_metrics(load_request *request, const char *text, sw_error *error)
{
    return text == NULL || endpoint_parse_listen(text, &request->metrics, error) ||
           sw_fail(error, "--metrics: %s", error->message);
}

static bool read_hosts(load_request *request, const load_options *options, sw_error *error)
{
    for (size_t i = 0; i < options->allow_redirect.count; i++) {
        if (!route_allow(&request->route, options->allow_redirect.items[i], error)) {
            return sw_fail(error, "--allow-redirect: %s", error->message);
        }
    }
    for (size_t i = 0; i < options->sources.count; i++) {
        if (!source_set_add(&request->sources, options->sources.items[i], &request->route, error)) {
            return sw_fail(error, "--source: %s", error->message);
        }
    }
    source_set_narrow(&request->sources, &request->route);
    return true;
}

exit_status load_request_read(load_request *request, const invocation *call, sw_error *error)
{
    const load_options *options = call->settings;
    *request = (load_request){.load = options->load, .is_builtin = call->operands.count == 0};
    request->paths = options->paths;
    request->paths.tap = options->tap ? "-" : NULL;
    endpoint target = {.host = "127.0.0.1"};
    bool read = (request->is_builtin || endpoint_parse(call->operands.items[0], &target, error)) &&
                report_paths_check(&request->paths, error) &&
                read_rates(options, &request->load, error) && read_scenario(request, call, error) &&
                scenario_plan(&request->scenario, &request->load, &request->plan, error) &&
                read_thresholds(request, &options->thresholds, error) &&
                read_shard(request, options->shard, error) &&
                read_start(request, options->start_at, error) &&
                read_metrics(request, options->metrics, error);
    if (!read) {
        return STATUS_BAD_INPUT;
    }
    if (!route_init(&request->route, &target, error)) {
        return STATUS_CANNOT_RUN;
    }
    return read_hosts(request, options, error) ? STATUS_PASSED : STATUS_BAD_INPUT;
}

void load_request_free(load_request *request)
{
    scenario_free(&request->scenario);
    threshold_set_free(&request->thresholds);
    source_set_free(&request->sources);
}
