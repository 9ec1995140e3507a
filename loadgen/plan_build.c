/* Turns a scenario's settings and the command line's into one plan. */
#include "loadgen/digest.h"
#include "loadgen/plan.h"
#include "support/clock.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { DEFAULT_CLIENTS = 100, DEFAULT_ROOM = 10000, DEFAULT_SEED = 1 };
#define DEFAULT_DURATION (10 * SECOND)
#define DEFAULT_TIMEOUT (5 * SECOND)
#define MAX_SESSIONS 1e12

static uint64_t or_else(uint64_t value, uint64_t fallback)
{
    return value != PLAN_UNSET ? value : fallback;
}

static load_settings combine(const load_settings *settings, const load_settings *options)
{
    load_settings both = *settings;
    both.clients = or_else(options->clients, settings->clients);
    both.duration = or_else(options->duration, settings->duration);
    both.ramp = or_else(options->ramp, settings->ramp);
    both.timeout = or_else(options->timeout, or_else(settings->timeout, DEFAULT_TIMEOUT));
    both.seed = or_else(options->seed, or_else(settings->seed, DEFAULT_SEED));
    both.rate = options->rate != 0 ? options->rate : settings->rate;
    both.arrivals = options->arrivals != 0 ? options->arrivals : settings->arrivals;
    return both;
}

static bool check_settings(const load_settings *asked, bool open, sw_error *error)
{
    if (asked->clients == 0 || or_else(asked->clients, 1) > PLAN_MAX_CLIENTS) {
        return sw_fail(error, "the number of clients must be from 1 to %d", PLAN_MAX_CLIENTS);
    }
    if (asked->duration == 0 || asked->timeout == 0) {
        return sw_fail(error, "the duration and the timeout must be above 0");
    }
    if (asked->seed > INT64_MAX) {
        return sw_fail(error, "the seed must be at most %" PRId64, INT64_MAX);
    }
    if (asked->rate != 0 && asked->rate != PLAN_RATE_MAX &&
        !(asked->rate >= PLAN_LOWEST_RATE && asked->rate <= PLAN_HIGHEST_RATE)) {
        return sw_fail(error, "the rate must be max, or from %g to %.0f", PLAN_LOWEST_RATE,
                       PLAN_HIGHEST_RATE);
    }
    if (open && asked->rate > 0) {
        return sw_fail(error, "a rate of actions needs a set number of clients, "
                              "but this load is a rate of arrivals");
    }
    if (asked->stage_count > 0 && asked->ramp != PLAN_UNSET) {
        return sw_fail(error, "a ramp cannot be added to stages, which are their own ramp");
    }
    return true;
}

static double highest_target(const load_plan *plan)
{
    double highest = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        highest = fmax(highest, plan->stages[i].target);
    }
    return highest;
}

static uint64_t total_duration(const load_plan *plan)
{
    uint64_t total = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        total += plan->stages[i].duration;
    }
    return total;
}

static void scale_targets(load_plan *plan, double highest)
{
    double factor = highest / highest_target(plan);
    for (size_t i = 0; i < plan->stage_count; i++) {
        double target = plan->stages[i].target * factor;
        plan->stages[i].target = plan->open ? target : round(target);
    }
}

/* Rounds the stages' ends rather than their lengths, so that they add up to the duration. */
static void scale_durations(load_plan *plan, uint64_t duration)
{
    double factor = (double)duration / (double)total_duration(plan);
    uint64_t old_end = 0;
    uint64_t start = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        old_end += plan->stages[i].duration;
        uint64_t end = (uint64_t)llround((double)old_end * factor);
        plan->stages[i].duration = end - start;
        start = end;
    }
    for (size_t i = 0; i < plan->storm_count; i++) {
        plan->storms[i].at = (uint64_t)((double)plan->storms[i].at * factor);
        plan->storms[i].over = (uint64_t)((double)plan->storms[i].over * factor);
    }
}

static bool use_stages(load_plan *plan, const load_settings *asked, sw_error *error)
{
    memcpy(plan->stages, asked->stages, sizeof plan->stages);
    plan->stage_count = asked->stage_count;
    if (highest_target(plan) <= 0 || total_duration(plan) == 0) {
        return sw_fail(error, "the stages must take some time and reach some load");
    }
    if (plan->open && asked->arrivals > 0) {
        scale_targets(plan, asked->arrivals);
    } else if (!plan->open && asked->clients != PLAN_UNSET) {
        scale_targets(plan, (double)asked->clients);
    }
    if (asked->duration != PLAN_UNSET) {
        scale_durations(plan, asked->duration);
    }
    return true;
}

static void use_ramp_and_hold(load_plan *plan, const load_settings *asked)
{
    double level = plan->open ? asked->arrivals : (double)or_else(asked->clients, DEFAULT_CLIENTS);
    plan->ramp = or_else(asked->ramp, 0);
    plan->stages[0] = (plan_stage){plan->ramp, level};
    plan->stages[1] = (plan_stage){or_else(asked->duration, DEFAULT_DURATION), level};
    plan->stage_count = 2;
}

static bool count_clients(load_plan *plan, const load_settings *asked, sw_error *error)
{
    if (!plan->open) {
        plan->clients = plan->room = (uint64_t)highest_target(plan);
        return true;
    }
    double sessions = 0;
    double rate = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        sessions += (rate + plan->stages[i].target) / 2 * (double)plan->stages[i].duration / SECOND;
        rate = plan->stages[i].target;
    }
    sessions = round(sessions);
    if (sessions < 1 || sessions > MAX_SESSIONS) {
        return sw_fail(error, "these arrivals make %.0f sessions; there must be from 1 to %.0f",
                       sessions, MAX_SESSIONS);
    }
    plan->clients = (uint64_t)sessions;
    plan->room = or_else(asked->clients, DEFAULT_ROOM);
    plan->room = plan->room < plan->clients ? plan->room : plan->clients;
    return true;
}

static bool check_times(const load_plan *plan, sw_error *error)
{
    if (plan->end > MAX_DURATION) {
        return sw_fail(error, "the run would take more than 30 days");
    }
    for (size_t i = 0; i < plan->storm_count; i++) {
        if (plan->storms[i].at >= plan->end) {
            return sw_fail(error, "a storm is set for %g s, but the run is over after %g s",
                           (double)plan->storms[i].at / SECOND, (double)plan->end / SECOND);
        }
    }
    return true;
}

static uint64_t digest_real(uint64_t digest, double value)
{
    return digest_number(digest, (uint64_t)llround(value * 1e6));
}

static uint64_t digest_plan(const load_plan *plan)
{
    const uint64_t numbers[] = {plan->seed, plan->timeout, plan->ramp, plan->open, plan->room};
    uint64_t digest = digest_real(DIGEST_START, plan->rate);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        digest = digest_number(digest, numbers[i]);
    }
    for (size_t i = 0; i < plan->stage_count; i++) {
        digest = digest_number(digest, plan->stages[i].duration);
        digest = digest_real(digest, plan->stages[i].target);
    }
    for (size_t i = 0; i < plan->storm_count; i++) {
        digest = digest_number(digest_number(digest, plan->storms[i].at), plan->storms[i].over);
        digest = digest_real(digest, plan->storms[i].share);
    }
    return digest;
}

bool plan_build(load_plan *plan, const load_settings *settings, const load_settings *options,
                sw_error *error)
{
    load_settings asked = combine(settings, options);
    *plan = (load_plan){
        .seed = asked.seed,
        .timeout = asked.timeout,
        .rate = asked.rate,
        .open = asked.stage_count > 0 ? asked.stages_are_arrivals : asked.arrivals > 0,
        .storm_count = asked.storm_count,
        .search = asked.search,
    };
    memcpy(plan->storms, asked.storms, sizeof plan->storms);
    if (!check_settings(&asked, plan->open, error)) {
        return false;
    }
    if (asked.stage_count == 0) {
        use_ramp_and_hold(plan, &asked);
    } else if (!use_stages(plan, &asked, error)) {
        return false;
    }
    plan->end = total_duration(plan);
    if (!check_times(plan, error) || !count_clients(plan, &asked, error)) {
        return false;
    }
    plan->digest = digest_plan(plan);
    return true;
}
