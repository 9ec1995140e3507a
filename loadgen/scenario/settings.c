/* A scenario's "load": the shape of the run. */
#include "loadgen/scenario/compiler.h"

#include <string.h>

#define DEFAULT_PRECISION 0.05

static bool get_count(compiler *self, const json_t *object, const char *key, int64_t least,
                      int64_t most, uint64_t *count)
{
    int64_t value = -1;
    if (!document_get_integer(self->doc, object, key, least, most, &value, self->error)) {
        return false;
    }
    *count = value >= 0 ? (uint64_t)value : *count;
    return true;
}

static bool get_rate(compiler *self, const json_t *object, const char *key, double *rate)
{
    return document_get_number(self->doc, object, key, PLAN_LOWEST_RATE, PLAN_HIGHEST_RATE, rate,
                               self->error);
}

static bool compile_rate(compiler *self, const json_t *load, double *rate)
{
    const char *text = json_string_value(json_object_get(load, "rate"));
    if (text == NULL) {
        return get_rate(self, load, "rate", rate);
    }
    *rate = PLAN_RATE_MAX;
    return strcmp(text, "max") == 0 ||
           compile_member_fail(self, load, "rate", "\"rate\" must be a number or \"max\"");
}

static bool compile_stage(compiler *self, const json_t *object, load_settings *settings)
{
    static const char *const keys[] = {"duration", "clients", "arrivals", NULL};
    static const char *const targets[] = {"clients", "arrivals", NULL};
    plan_stage *stage = &settings->stages[settings->stage_count];
    int target = 0;
    if (!document_check_keys(self->doc, object, keys, self->error) ||
        !document_require(self->doc, object, "duration", self->error) ||
        !document_get_duration(self->doc, object, "duration", &stage->duration, self->error) ||
        !compile_one_of(self, object, targets, &target)) {
        return false;
    }
    bool arrivals = target == 1;
    if (settings->stage_count++ > 0 && arrivals != settings->stages_are_arrivals) {
        return compile_fail(self, object, "stages must all give \"clients\", or all \"arrivals\"");
    }
    settings->stages_are_arrivals = arrivals;
    if (arrivals) {
        return document_get_number(self->doc, object, "arrivals", 0, PLAN_HIGHEST_RATE,
                                   &stage->target, self->error);
    }
    uint64_t clients = 0;
    bool valid = get_count(self, object, "clients", 0, PLAN_MAX_CLIENTS, &clients);
    stage->target = (double)clients;
    return valid;
}

static bool compile_storm(compiler *self, const json_t *object, load_settings *settings)
{
    static const char *const keys[] = {"at", "over", "share", NULL};
    plan_storm *storm = &settings->storms[settings->storm_count++];
    storm->share = 1;
    return document_check_keys(self->doc, object, keys, self->error) &&
           document_require(self->doc, object, "at", self->error) &&
           document_get_duration(self->doc, object, "at", &storm->at, self->error) &&
           document_get_duration(self->doc, object, "over", &storm->over, self->error) &&
           document_get_number(self->doc, object, "share", 0, 1, &storm->share, self->error);
}

static bool compile_each(compiler *self, const json_t *load, const char *key, size_t most,
                         bool (*compile)(compiler *, const json_t *, load_settings *))
{
    const json_t *list = json_object_get(load, key);
    if (list != NULL && !compile_list(self, load, key, 1, most)) {
        return false;
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!compile(self, json_array_get(list, i), &self->scenario->load)) {
            return false;
        }
    }
    return true;
}

static bool get_search_bound(compiler *self, const json_t *object, const char *key,
                             search_variable vary, double *bound)
{
    if (!document_require(self->doc, object, key, self->error)) {
        return false;
    }
    if (vary != VARY_CLIENTS) {
        return get_rate(self, object, key, bound);
    }
    uint64_t clients = 0;
    bool valid = get_count(self, object, key, 1, PLAN_MAX_CLIENTS, &clients);
    *bound = (double)clients;
    return valid;
}

static bool compile_search(compiler *self, const json_t *object, search_settings *search)
{
    static const char *const keys[] = {"vary", "from", "to", "precision", NULL};
    static const char *const variables[] = {"clients", "rate", "arrivals", NULL};
    int vary = 0;
    if (!document_check_keys(self->doc, object, keys, self->error) ||
        !document_get_choice(self->doc, object, "vary", variables, &vary, self->error)) {
        return false;
    }
    search->vary = (search_variable)(VARY_CLIENTS + vary);
    search->precision = DEFAULT_PRECISION;
    return get_search_bound(self, object, "from", search->vary, &search->from) &&
           get_search_bound(self, object, "to", search->vary, &search->to) &&
           document_get_number(self->doc, object, "precision", 0.001, 1, &search->precision,
                               self->error) &&
           (search->from <= search->to ||
            compile_member_fail(self, object, "to", "\"to\" must not be below \"from\""));
}

/* Says now, with a place, what would otherwise be found only when the options are known. */
static bool check_plan(compiler *self, const json_t *load)
{
    load_settings settings = self->scenario->load;
    bool open = settings.stage_count > 0 ? settings.stages_are_arrivals : settings.arrivals > 0;
    if (settings.stage_count > 0 && !open &&
        (settings.arrivals > 0 || settings.search.vary == VARY_ARRIVALS)) {
        return compile_fail(self, load, "arrivals cannot go with stages of clients");
    }
    if (settings.stage_count == 0 && settings.duration == PLAN_UNSET) {
        settings.storm_count = 0; /* --duration may yet make room for them */
    }
    load_plan plan;
    sw_error cause;
    return plan_build(&plan, &settings, &(load_settings)LOAD_SETTINGS_UNSET, &cause) ||
           compile_fail(self, load, "%s", cause.message);
}

bool compile_settings(compiler *self, const json_t *load)
{
    static const char *const keys[] = {"clients",  "ramp",    "duration", "rate",
                                       "arrivals", "timeout", "seed",     "stages",
                                       "storms",   "search",  NULL};
    load_settings *settings = &self->scenario->load;
    const json_t *search = json_object_get(load, "search");
    return document_check_keys(self->doc, load, keys, self->error) &&
           get_count(self, load, "clients", 1, PLAN_MAX_CLIENTS, &settings->clients) &&
           get_count(self, load, "seed", 0, INT64_MAX, &settings->seed) &&
           document_get_duration(self->doc, load, "ramp", &settings->ramp, self->error) &&
           document_get_duration(self->doc, load, "duration", &settings->duration, self->error) &&
           document_get_duration(self->doc, load, "timeout", &settings->timeout, self->error) &&
           compile_rate(self, load, &settings->rate) &&
           get_rate(self, load, "arrivals", &settings->arrivals) &&
           compile_each(self, load, "stages", PLAN_MAX_STAGES, compile_stage) &&
           compile_each(self, load, "storms", PLAN_MAX_STORMS, compile_storm) &&
           (search == NULL || compile_search(self, search, &settings->search)) &&
           check_plan(self, load);
}
