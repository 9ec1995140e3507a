/* Flattens nested steps into a list with jumps, and refuses loops that could spin. */
#include "loadgen/scenario/compiler.h"
#include "reports/load_report.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <math.h>

enum { MAX_CHOICES = 256, MAX_STEPS_AT_ONCE = 1000 };

/* What running some steps takes. */
typedef struct {
    bool waits;    /* on every path, it waits for the server */
    bool pauses;   /* on every path, it waits or thinks */
    double steps;  /* the most that could run in a row, with thinks skipped and no wait */
    double burst;  /* the same, with thinks */
    double time;   /* spent thinking, on average */
    double inputs; /* on average */
} cost;

typedef enum {
    FORM_KEY,
    FORM_CLICK,
    FORM_GAMEPAD,
    FORM_TEXT,
    FORM_DISCONNECT,
    FORM_RECONNECT,
    FORM_THINK,
    FORM_LOOP,
    FORM_CHOOSE,
    FORM_AWAIT
} form;

static const char *const form_names[] = {"key",       "click", "gamepad", "text",   "disconnect",
                                         "reconnect", "think", "loop",    "choose", NULL};

static bool compile_sequence(compiler *self, const json_t *object, const char *key, cost *total);

static uint32_t next_index(const compiler *self)
{
    return (uint32_t)self->scenario->step_count;
}

/* The result is valid until the next step is added. */
static scenario_step *add_step(compiler *self, step_kind kind)
{
    scenario *script = self->scenario;
    script->steps = alloc_grow(script->steps, script->step_count, sizeof *script->steps);
    script->steps[script->step_count] = (scenario_step){.kind = kind, .name = LOAD_NO_STEP};
    return &script->steps[script->step_count++];
}

static bool name_action(compiler *self, const json_t *object, const char *name, scenario_step *step)
{
    string_list *names = &self->scenario->step_names;
    if (!compile_name(self, object, &name)) {
        return false;
    }
    string_list_add_once(names, name);
    step->is_action = true;
    step->name = names_find(names, name);
    return names->count <= LOAD_MAX_STEPS ||
           compile_fail(self, object, "there are more than %d step names", LOAD_MAX_STEPS);
}

static bool compile_patience(compiler *self, const json_t *object, scenario_step *step)
{
    return document_get_bool(self->doc, object, "required", &step->required, self->error) &&
           document_get_duration(self->doc, object, "timeout", &step->timeout, self->error) &&
           (step->timeout > 0 || json_object_get(object, "timeout") == NULL ||
            compile_member_fail(self, object, "timeout", "\"timeout\" must be above 0"));
}

static bool compile_answer(compiler *self, const json_t *object, const char *name,
                           scenario_step *step)
{
    static const char *const keys[] = {"name", "timeout", "required"};
    if (json_object_get(object, "await") != NULL) {
        return compile_await(self, object, "await", &step->await) &&
               compile_patience(self, object, step) && name_action(self, object, name, step);
    }
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (json_object_get(object, keys[i]) != NULL) {
            return compile_member_fail(self, object, keys[i],
                                       "\"%s\" needs an \"await\" that says what answers this step",
                                       keys[i]);
        }
    }
    return true;
}

static bool compile_input_step(compiler *self, const json_t *object, form which, cost *own)
{
    static const step_kind kinds[] = {STEP_KEY, STEP_CLICK, STEP_GAMEPAD, STEP_TEXT};
    if (which == FORM_TEXT) {
        /* Nobody can type until the server has opened line mode. */
        scenario_step *prompt = add_step(self, STEP_AWAIT);
        prompt->await.kind = AWAIT_PROMPT;
        if (!compile_patience(self, object, prompt)) {
            return false;
        }
        prompt->required = true;
    }
    scenario_step *step = add_step(self, kinds[which]);
    if (!compile_input(self, object, step) ||
        !compile_answer(self, object, form_names[which], step)) {
        return false;
    }
    own->waits = step->is_action || which == FORM_TEXT;
    own->inputs = 1;
    return true;
}

static bool compile_await_step(compiler *self, const json_t *object, cost *own)
{
    scenario_step *step = add_step(self, STEP_AWAIT);
    if (!compile_answer(self, object, "await", step)) {
        return false;
    }
    own->waits = step->await.kind == AWAIT_PACKET ||
                 (step->await.kind == AWAIT_MEMORY && step->await.test == TEST_CHANGES);
    return true;
}

static bool compile_link_step(compiler *self, const json_t *object, form which, cost *own)
{
    const char *key = form_names[which];
    if (!json_is_true(json_object_get(object, key))) {
        return compile_member_fail(self, object, key, "\"%s\" can only be true", key);
    }
    self->offline = which == FORM_DISCONNECT;
    scenario_step *step = add_step(self, self->offline ? STEP_DISCONNECT : STEP_RECONNECT);
    own->waits = !self->offline;
    return self->offline ||
           (compile_patience(self, object, step) && name_action(self, object, key, step));
}

static bool compile_think_step(compiler *self, const json_t *object, cost *own)
{
    scenario_step *step = add_step(self, STEP_THINK);
    if (!compile_think(self, object, &step->think)) {
        return false;
    }
    own->pauses = step->think.mean >= MILLISECOND;
    own->time = (double)step->think.mean;
    return true;
}

/* A loop or a choice must leave the client as it found it, so that what follows can be checked. */
static bool compile_block(compiler *self, const json_t *object, const char *key, cost *total)
{
    bool was_offline = self->offline;
    return compile_sequence(self, object, key, total) &&
           (self->offline == was_offline ||
            compile_member_fail(self, object, key, "these steps must end %s, as they start",
                                was_offline ? "disconnected" : "connected"));
}

static bool compile_loop(compiler *self, const json_t *object, cost *own)
{
    int64_t times = 0;
    if (!document_get_integer(self->doc, object, "times", 1, UINT32_MAX, &times, self->error) ||
        !compile_list(self, object, "loop", 1, SCENARIO_MAX_STEPS)) {
        return false;
    }
    if (self->loop_depth == SCENARIO_MAX_LOOP_DEPTH) {
        return compile_fail(self, object, "loops nest at most %d deep", SCENARIO_MAX_LOOP_DEPTH);
    }
    uint32_t start = next_index(self);
    uint32_t depth = self->loop_depth++;
    add_step(self, STEP_LOOP)->depth = depth;
    if (!compile_block(self, object, "loop", own)) {
        return false;
    }
    self->loop_depth--;
    scenario_step *repeat = add_step(self, STEP_REPEAT);
    repeat->target = start + 1;
    repeat->count = (uint32_t)times;
    repeat->depth = depth;
    if (times == 0) {
        double gap = fmin(own->time / fmax(own->inputs, 1), (double)MAX_DURATION);
        self->scenario->steps[start].stagger = (uint64_t)gap;
    }

    double rounds = times > 0 ? (double)times : (double)UINT32_MAX;
    own->steps *= own->waits ? 1 : rounds;
    own->burst *= own->pauses ? 1 : rounds;
    own->time *= rounds;
    own->inputs *= rounds;
    self->scenario->paceable &= own->waits || own->steps <= MAX_STEPS_AT_ONCE;
    return own->pauses || own->burst <= MAX_STEPS_AT_ONCE ||
           compile_fail(self, object,
                        "this loop could spin: every way through it needs a think of 1ms or more, "
                        "or an await of an answer");
}

static bool sum_weights(compiler *self, const json_t *list, double *sum)
{
    static const char *const keys[] = {"weight", "steps", "comment", NULL};
    for (size_t i = 0; i < json_array_size(list); i++) {
        double weight = 0;
        if (!document_check_keys(self->doc, json_array_get(list, i), keys, self->error) ||
            !compile_weight(self, json_array_get(list, i), &weight)) {
            return false;
        }
        *sum += weight;
    }
    return true;
}

static void add_alternative(cost *total, const cost *one, double share)
{
    total->waits &= one->waits;
    total->pauses &= one->pauses;
    total->steps = fmax(total->steps, one->steps);
    total->burst = fmax(total->burst, one->burst);
    total->time += one->time * share;
    total->inputs += one->inputs * share;
}

/* Each alternative is a branch that takes its share of the weight that is left. */
static bool compile_choice(compiler *self, const json_t *object, cost *own)
{
    const json_t *list = json_object_get(object, "choose");
    double sum = 0;
    if (!compile_list(self, object, "choose", 1, MAX_CHOICES) || !sum_weights(self, list, &sum)) {
        return false;
    }
    size_t count = json_array_size(list);
    uint32_t exits[MAX_CHOICES];
    double left = sum;
    own->waits = own->pauses = true;
    for (size_t i = 0; i < count; i++) {
        const json_t *alternative = json_array_get(list, i);
        uint32_t branch = next_index(self);
        double weight = 0;
        cost one = {0};
        add_step(self, STEP_BRANCH);
        if (!compile_weight(self, alternative, &weight) ||
            !compile_block(self, alternative, "steps", &one)) {
            return false;
        }
        exits[i] = next_index(self);
        add_step(self, STEP_JUMP);
        self->scenario->steps[branch].chance = i + 1 < count ? weight / left : 1;
        self->scenario->steps[branch].target = next_index(self);
        left -= weight;
        add_alternative(own, &one, weight / sum);
    }
    for (size_t i = 0; i < count; i++) {
        self->scenario->steps[exits[i]].target = next_index(self);
    }
    return true;
}

static bool find_form(compiler *self, const json_t *object, form *which)
{
    static const char *const all_keys[] = {
        "key",      "click", "gamepad", "text",    "disconnect", "reconnect",
        "think",    "loop",  "choose",  "await",   "name",       "timeout",
        "required", "press", "times",   "comment", NULL};
    static const char *const keys[][8] = {
        [FORM_KEY] = {"key", "press", "await", "name", "timeout", "required", "comment"},
        [FORM_CLICK] = {"click", "press", "await", "name", "timeout", "required", "comment"},
        [FORM_GAMEPAD] = {"gamepad", "await", "name", "timeout", "required", "comment"},
        [FORM_TEXT] = {"text", "await", "name", "timeout", "required", "comment"},
        [FORM_DISCONNECT] = {"disconnect", "comment"},
        [FORM_RECONNECT] = {"reconnect", "name", "timeout", "required", "comment"},
        [FORM_THINK] = {"think", "comment"},
        [FORM_LOOP] = {"loop", "times", "comment"},
        [FORM_CHOOSE] = {"choose", "comment"},
        [FORM_AWAIT] = {"await", "name", "timeout", "required", "comment"},
    };
    if (!document_check_keys(self->doc, object, all_keys, self->error)) {
        return false;
    }
    bool only_awaits = json_object_get(object, "await") != NULL;
    for (size_t i = 0; form_names[i] != NULL; i++) {
        only_awaits &= json_object_get(object, form_names[i]) == NULL;
    }
    int index = FORM_AWAIT;
    if (!only_awaits && !compile_one_of(self, object, form_names, &index)) {
        return false;
    }
    *which = (form)index;
    return document_check_keys(self->doc, object, keys[index], self->error);
}

static bool compile_step(compiler *self, const json_t *object, cost *own)
{
    form which = FORM_AWAIT;
    if (!find_form(self, object, &which)) {
        return false;
    }
    if (self->offline && (which <= FORM_DISCONNECT || which == FORM_AWAIT)) {
        return compile_fail(self, object, "the client is disconnected here; reconnect it first");
    }
    switch (which) {
    case FORM_DISCONNECT:
    case FORM_RECONNECT:
        return compile_link_step(self, object, which, own);
    case FORM_THINK:
        return compile_think_step(self, object, own);
    case FORM_LOOP:
        return compile_loop(self, object, own);
    case FORM_CHOOSE:
        return compile_choice(self, object, own);
    case FORM_AWAIT:
        return compile_await_step(self, object, own);
    default:
        return compile_input_step(self, object, which, own);
    }
}

static bool compile_sequence(compiler *self, const json_t *object, const char *key, cost *total)
{
    *total = (cost){0};
    if (!compile_list(self, object, key, 0, SCENARIO_MAX_STEPS)) {
        return false;
    }
    const json_t *list = json_object_get(object, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        cost own = {.steps = 1, .burst = 1};
        if (!compile_step(self, json_array_get(list, i), &own)) {
            return false;
        }
        total->waits |= own.waits;
        total->pauses |= own.waits || own.pauses;
        total->steps += own.steps;
        total->burst += own.burst;
        total->time += own.time;
        total->inputs += own.inputs;
    }
    return next_index(self) <= SCENARIO_MAX_STEPS ||
           compile_fail(self, list, "there are more than %d steps", SCENARIO_MAX_STEPS);
}

bool compile_steps(compiler *self, const json_t *object)
{
    cost total;
    self->offline = false;
    if (json_object_get(object, "steps") != NULL &&
        !compile_sequence(self, object, "steps", &total)) {
        return false;
    }
    add_step(self, STEP_END);
    return true;
}
