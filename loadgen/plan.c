#include "loadgen/plan.h"

#include "support/clock.h"
#include "support/random.h"

#include <math.h>

uint64_t plan_random(const load_plan *plan, uint64_t client, draw_purpose purpose)
{
    uint64_t state = plan->seed;
    state = random_next(&state) + purpose;
    state = random_next(&state) + client;
    return random_next(&state);
}

uint64_t plan_share(uint64_t total, uint64_t part, uint64_t parts)
{
    return total / parts + (part < total % parts);
}

/* The moment within a stage at which `done` of `total` evenly spaced changes have been made. */
static uint64_t moment_in(const plan_stage *stage, uint64_t start, double done, double total)
{
    return start + (uint64_t)((double)stage->duration * done / total);
}

/* Client n is there while the level is above n, so the last to come is the first to go. */
static bool next_stay(const load_plan *plan, double client, uint64_t moment, plan_span *span)
{
    bool found = false;
    uint64_t start = 0;
    double level = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        const plan_stage *stage = &plan->stages[i];
        if (level <= client && client < stage->target) {
            span->start = moment_in(stage, start, client - level, stage->target - level);
            found = span->start >= moment;
        } else if (found && stage->target <= client) {
            span->stop = moment_in(stage, start, level - client, level - stage->target);
            if (span->stop > span->start) {
                return true;
            }
            found = false;
        }
        start += stage->duration;
        level = stage->target;
    }
    span->stop = plan->end;
    return found && span->start < plan->end;
}

/* Session n arrives at a random point of the nth unit of the area under the rate. The count is thus
 * exact, and any session's time is known without those before it. */
static uint64_t arrival_time(const load_plan *plan, uint64_t client)
{
    uint64_t state = plan_random(plan, client, DRAW_ARRIVAL);
    double area = (double)client + random_fraction(&state);
    uint64_t start = 0;
    double rate = 0;
    for (size_t i = 0; i < plan->stage_count; i++) {
        const plan_stage *stage = &plan->stages[i];
        double seconds = (double)stage->duration / SECOND;
        double arrivals = (rate + stage->target) / 2 * seconds;
        if (area < arrivals) {
            /* The root of rate * t + slope * t^2 / 2 = area, in a form that allows a slope of 0. */
            double slope = (stage->target - rate) / seconds;
            double divisor = rate + sqrt(fmax(0, rate * rate + 2 * slope * area));
            uint64_t offset = divisor > 0 ? (uint64_t)(2 * area / divisor * SECOND) : 0;
            return start + (offset < stage->duration ? offset : stage->duration - 1);
        }
        area -= arrivals;
        start += stage->duration;
        rate = stage->target;
    }
    return plan->end - 1;
}

bool plan_next_span(const load_plan *plan, uint64_t client, uint64_t moment, plan_span *span)
{
    if (client >= plan->clients) {
        return false;
    }
    if (!plan->open) {
        return next_stay(plan, (double)client, moment, span);
    }
    *span = (plan_span){arrival_time(plan, client), plan->end};
    return span->start >= moment;
}

static double action_offset(const load_plan *plan, uint64_t action)
{
    return floor((double)action * SECOND / plan->rate);
}

uint64_t plan_action_time(const load_plan *plan, uint64_t client, uint64_t ordinal)
{
    double offset = action_offset(plan, ordinal * plan->clients + client);
    return offset < (double)(plan->end - plan->ramp) ? plan->ramp + (uint64_t)offset : PLAN_NEVER;
}

static uint64_t all_actions_before(const load_plan *plan, uint64_t moment)
{
    moment = moment < plan->end ? moment : plan->end;
    if (plan->rate <= 0 || moment <= plan->ramp) {
        return 0;
    }
    /* The estimate may be off by a rounding, and must agree with plan_action_time exactly. */
    double offset = (double)(moment - plan->ramp);
    uint64_t count = (uint64_t)(offset * plan->rate / SECOND);
    while (count > 0 && action_offset(plan, count - 1) >= offset) {
        count--;
    }
    while (action_offset(plan, count) < offset) {
        count++;
    }
    return count;
}

uint64_t plan_actions_before(const load_plan *plan, uint64_t client, uint64_t moment)
{
    return plan_share(all_actions_before(plan, moment), client, plan->clients);
}

uint64_t plan_share_actions_before(const load_plan *plan, uint64_t part, uint64_t parts,
                                   uint64_t moment)
{
    uint64_t all = all_actions_before(plan, moment);
    return all / plan->clients * plan_share(plan->clients, part, parts) +
           plan_share(all % plan->clients, part, parts);
}

/* Takes `share` of any run of clients, give or take one, from an offset that the seed picks. */
static bool storm_hits(const load_plan *plan, size_t storm, uint64_t client)
{
    uint64_t state = plan_random(plan, UINT64_MAX - storm, DRAW_STORM);
    double offset = random_fraction(&state);
    double share = plan->storms[storm].share;
    return floor((double)(client + 1) * share + offset) > floor((double)client * share + offset);
}

uint64_t plan_next_storm(const load_plan *plan, uint64_t client, uint64_t moment)
{
    uint64_t first = PLAN_NEVER;
    uint64_t state = plan_random(plan, client, DRAW_STORM);
    for (size_t i = 0; i < plan->storm_count; i++) {
        const plan_storm *storm = &plan->storms[i];
        uint64_t at = storm->at + (uint64_t)((double)storm->over * random_fraction(&state));
        if (at >= moment && at < first && at < plan->end && storm_hits(plan, i, client)) {
            first = at;
        }
    }
    return first;
}
