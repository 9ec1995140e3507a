#include "loadgen/scenario.h"

#include "loadgen/digest.h"
#include "loadgen/scenario/compiler.h"
#include "loadgen/threshold.h"
#include "support/alloc.h"
#include "support/embedded.h"

#include <stdlib.h>
#include <string.h>

enum { NEWEST_FORMAT = 1 };

void scenario_init_plain(scenario *self, const sw_constants *constants)
{
    *self = (scenario){
        .digest = DIGEST_START,
        .constants = *constants,
        .load = LOAD_SETTINGS_UNSET,
        .paceable = true,
        .populations = alloc_array(SCENARIO_MAX_POPULATIONS, sizeof *self->populations),
        .population_count = 1,
        .rota = alloc_array(1, 1),
        .rota_size = 1,
    };
    population_init(&self->populations[0], constants);
    for (size_t i = 0; i < SW_NAME_COUNT; i++) {
        self->digest = digest_number(self->digest, constants->value[i]);
    }
}

void scenario_free(scenario *self)
{
    for (size_t i = 0; i < self->step_count; i++) {
        scenario_step *step = &self->steps[i];
        await_free(&step->await);
        free(step->values[0].expression);
        free(step->values[1].expression);
        free(step->text);
    }
    for (size_t i = 0; i < self->population_count; i++) {
        free(self->populations[i].name);
        await_free(&self->populations[i].ready);
    }
    free(self->steps);
    free(self->populations);
    free(self->rota);
    free(self->name);
    string_list_free(&self->thresholds);
    string_list_free(&self->step_names);
    string_list_free(&self->define_names);
    value_table_free(&self->data);
    *self = (scenario){0};
}

/* They are parsed here only to give a bad one its place in the file. */
static bool compile_thresholds(compiler *self, const json_t *root)
{
    const json_t *list = json_object_get(root, "thresholds");
    bool valid = list == NULL || compile_list(self, root, "thresholds", 0, THRESHOLD_MAX_COUNT);
    threshold_set parsed = {0};
    for (size_t i = 0; valid && i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *text = json_string_value(item);
        sw_error cause;
        if (text == NULL) {
            valid = compile_fail(self, list, "a threshold is text, such as \"p99<50ms\"");
        } else if (!threshold_set_add(&parsed, text, &self->scenario->step_names, &cause)) {
            valid = compile_fail(self, item, "%s", cause.message);
        } else {
            string_list_add(&self->scenario->thresholds, text);
        }
    }
    threshold_set_free(&parsed);
    return valid;
}

static bool compile_heading(compiler *self, const json_t *root)
{
    static const char *const keys[] = {
        "$schema", "format", "name",        "comment",    "load",  "timing",
        "define",  "values", "csv",         "device",     "cache", "read_rate",
        "ready",   "steps",  "populations", "thresholds", NULL};
    static const char *const timings[] = {"planned", "closed", NULL};
    const char *slash = strrchr(self->doc->path, '/');
    const char *name = slash != NULL ? slash + 1 : self->doc->path;
    int closed = 0;
    if ((json_is_object(root) && !document_check_format(self->doc, NEWEST_FORMAT, self->error)) ||
        !document_check_keys(self->doc, root, keys, self->error) ||
        !compile_name(self, root, &name) ||
        !document_get_choice(self->doc, root, "timing", timings, &closed, self->error)) {
        return false;
    }
    self->scenario->name = alloc_text(name);
    self->scenario->closed_loop = closed;
    return true;
}

/* Layout, key order and encoding leave the digest as it is. */
static void digest_content(scenario *self, const json_t *root)
{
    char *text = json_dumps(root, JSON_COMPACT | JSON_SORT_KEYS);
    self->digest = digest_text(self->digest, text != NULL ? text : "");
    free(text);
    for (size_t i = 0; i < self->data.names.count; i++) {
        const string_list *cells = &self->data.columns[i].cells;
        for (size_t row = 0; row < cells->count; row++) {
            self->digest = digest_text(self->digest, cells->items[row]);
        }
    }
}

/* Frees the document. */
static bool compile(scenario *self, document *doc, const sw_constants *constants, sw_error *error)
{
    const json_t *root = doc->root;
    const json_t *load = json_object_get(root, "load");
    compiler state = {.scenario = self, .doc = doc, .error = error};
    scenario_init_plain(self, constants);
    bool valid = compile_heading(&state, root) &&
                 (load == NULL || compile_settings(&state, load)) && compile_data(&state, root) &&
                 compile_populations(&state, root) && compile_thresholds(&state, root);
    if (valid) {
        digest_content(self, root);
    } else {
        scenario_free(self);
    }
    document_free(doc);
    return valid;
}

bool scenario_load(scenario *self, const char *path, const sw_constants *constants, sw_error *error)
{
    document doc;
    return document_load(&doc, path, SCENARIO_MAX_SIZE, error) &&
           compile(self, &doc, constants, error);
}

bool scenario_parse(scenario *self, const char *path, const void *bytes, size_t size,
                    const sw_constants *constants, sw_error *error)
{
    document doc;
    return document_parse(&doc, path, bytes, size, error) && compile(self, &doc, constants, error);
}

bool scenario_load_builtin(scenario *self, const sw_constants *constants, sw_error *error)
{
    static const embedded_file files[] = {
#include "builtin_scenario.inc"
    };
    return scenario_parse(self, files[0].path, files[0].text, strlen(files[0].text), constants,
                          error);
}

const population *scenario_population(const scenario *self, uint64_t client)
{
    return &self->populations[self->rota[client % self->rota_size]];
}

static bool can_keep_a_rate(const scenario *self)
{
    bool acts = false;
    for (size_t i = 0; i < self->step_count; i++) {
        acts |= self->steps[i].is_action && step_is_input(&self->steps[i]);
    }
    return acts && self->paceable;
}

bool scenario_plan(const scenario *self, const load_settings *options, load_plan *plan,
                   sw_error *error)
{
    load_settings asked = *options;
    bool plain = self->name == NULL;
    if (!plan_build(plan, &self->load, &asked, error)) {
        return false;
    }
    if (plain && plan->rate == 0) {
        asked.rate = (double)plan->clients;
        if (!plan_build(plan, &self->load, &asked, error)) {
            return false;
        }
    }
    if (!plain && (plan->rate != 0 || plan->search.vary == VARY_RATE) && !can_keep_a_rate(self)) {
        return sw_fail(error,
                       "%s cannot run at a set rate, which replaces its think times: it needs an "
                       "input with an \"await\" on every way through each loop",
                       self->name);
    }
    plan->digest = digest_number(self->digest, plan->digest);
    return true;
}
