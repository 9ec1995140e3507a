#include "conformance/script/script.h"

#include "conformance/script/known_state.h"
#include "conformance/script/layout.h"
#include "conformance/script/readback.h"
#include "conformance/script/step.h"
#include "support/alloc.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ELEMENTS = 8000000, TABLE_BUDGET = 64 << 20 };

static void check_requirements(scope *names)
{
    const json_t *list = json_object_get(names->body.root, "requires");
    size_t count = json_is_array(list) ? json_array_size(list) : list != NULL;
    for (size_t i = 0; i < count; i++) {
        const json_t *condition = json_is_array(list) ? json_array_get(list, i) : list;
        const char *text = json_string_value(condition);
        if (text == NULL || strstr(text, "client.") == NULL) {
            scope_fail(names, condition,
                       "a requirement is about the client, such as \"client.FV_HAS_GZIP\"");
        } else if (scope_number(names, condition) == 0) {
            scope_skip(names, "it requires %s", text);
        }
    }
}

/* False if the connection does not outlast them. */
static bool compile_steps(builder *self)
{
    scope *names = self->names;
    const json_t *root = names->body.root;
    const json_t *steps = scope_get_list(names, root, "steps");
    if (steps == NULL) {
        return step_compile(self, &(step){.keys = root, .runs_by_default = names->code.count > 0});
    }
    if (json_array_size(steps) < 1 || json_array_size(steps) > MAX_STEPS) {
        scope_fail(names, steps, "a vector takes 1 to %d steps", MAX_STEPS);
    }
    bool connected = true;
    for (size_t i = 0; i < json_array_size(steps) && !names->stopped; i++) {
        step source = {.keys = json_array_get(steps, i),
                       .first_given = i == 0 ? scope_get_object(names, root, "given") : NULL};
        if (!connected) {
            scope_fail(names, source.keys, "no step can follow the end of the connection");
        }
        self->step = i + 1;
        connected = scope_check_keys(names, source.keys, step_keys) && step_compile(self, &source);
    }
    return connected;
}

static void check_unchanged(builder *self, bool all)
{
    self->step = 0;
    if (self->names->shop->vector->setup == SETUP_KNOWN) {
        builder_begin(self, ROLE_READ);
        readback_unchanged(self, all);
        readback_request(self, 0, true);
    }
}

/* Returns whether the next case can start from the state that this one leaves. */
static bool compile_case(builder *self, bool after_shareable, bool isolate)
{
    scope *names = self->names;
    for (size_t i = 0; i < 2 * (size_t)SW_APPID_WORDS; i++) {
        self->app_ids[i / SW_APPID_WORDS][i % SW_APPID_WORDS] =
            (uint32_t)random_next(&names->shop->random);
    }
    scope_define(names, "SIDE_PORT", "", self->allowed->side_port);
    check_requirements(names);
    layout_prepare(self);
    builder_begin(self, ROLE_SETUP);
    layout_write(self, !after_shareable);
    bool connected = compile_steps(self);
    bool shareable = !isolate && !self->left.hidden && names->shop->vector->setup == SETUP_KNOWN;
    if (connected) {
        check_unchanged(self, !shareable);
    }
    self->step = 0;
    known_state_tidy(self);
    return shareable;
}

static void start_case(builder *self, size_t index, size_t *budget)
{
    scope *names = alloc_array(1, sizeof *names);
    *names =
        (scope){.shop = &self->script->shop, .constants = self->target->constants, .index = index};
    names->stopped =
        !vector_fill_case(names->shop->vector, index, &names->body, budget, &names->reason);
    self->names = names;
    self->step = 0;
    self->encrypted = false;
}

static void finish_case(builder *self, size_t first_segment)
{
    script *whole = self->script;
    scope *names = self->names;
    free(self->left.watched);
    self->left = (traces){0};
    if (!names->stopped) {
        whole->cases = alloc_grow(whole->cases, whole->case_count, sizeof(scope *));
        whole->cases[whole->case_count++] = names;
        return;
    }
    while (whole->count > first_segment) {
        segment_free(whole->segments[--whole->count]);
    }
    if (whole->skip == NULL) {
        whole->skip = alloc_text(names->reason.message);
    }
    scope_free(names);
    free(names);
}

bool script_compile(script *self, const target *client, const vector *source,
                    const liberties *allowed, uint64_t seed, bool isolate, sw_error *error)
{
    *self = (script){
        .shop = {
            .target = client, .vector = source, .random = seed, .elements_left = MAX_ELEMENTS}};
    builder work = {.script = self, .target = client, .allowed = allowed};
    model before;
    model_init(&before);
    model_init(&work.state);
    size_t budget = TABLE_BUDGET;
    bool shareable = false;
    bool good = true;
    for (size_t i = 0; good && i < vector_case_count(source); i++) {
        if (source->case_selected != NULL && !source->case_selected[i]) {
            continue;
        }
        size_t first_segment = self->count;
        model_copy(&before, &work.state);
        start_case(&work, i, &budget);
        bool leaves_shareable = compile_case(&work, shareable, isolate);
        if (work.names->stopped) {
            good = work.names->skipped || sw_fail(error, "%s", work.names->reason.message);
            model_copy(&work.state, &before);
            work.views_mapped = false;
        } else {
            self->shared = self->shared || shareable;
            shareable = leaves_shareable;
        }
        finish_case(&work, first_segment);
    }
    if (good && shareable) {
        work.names = self->cases[self->case_count - 1];
        check_unchanged(&work, true);
        good = !work.names->stopped || sw_fail(error, "%s", work.names->reason.message);
    }
    model_free(&before);
    model_free(&work.state);
    return good;
}

void script_free(script *self)
{
    for (size_t i = 0; i < self->count; i++) {
        segment_free(self->segments[i]);
    }
    for (size_t i = 0; i < self->case_count; i++) {
        scope_free(self->cases[i]);
        free(self->cases[i]);
    }
    free(self->segments);
    free(self->cases);
    free(self->skip);
    *self = (script){0};
}

bool segment_waits(const segment *self)
{
    const delivery *how = &self->how;
    return self->wanted.wait || self->wanted.then != THEN_NOTHING || how->split > 0 ||
           how->trickle > 0 || how->pause > 0 || how->session != SESSION_SAME || how->ask != NULL ||
           how->confirm != NULL;
}
