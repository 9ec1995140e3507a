/* What a user does: keys, clicks, buttons and text, and the pauses between them. */
#include "loadgen/scenario/compiler.h"
#include "support/clock.h"
#include "support/controls.h"

#include <string.h>

static bool compile_key(compiler *self, const json_t *object, scenario_value *key)
{
    const json_t *value = json_object_get(object, "key");
    const char *text = json_string_value(value);
    sw_error cause;
    if (text != NULL && key_parse(text, &self->scenario->constants, &key->constant, &cause)) {
        return true;
    }
    if (compile_value(self, object, "key", value, IN_INPUT, key)) {
        return true;
    }
    /* A lone word was more likely meant as a key's name than as an expression. */
    if (text != NULL && strpbrk(text, " +-*/%&|^(") == NULL &&
        !string_list_has(&self->scenario->data.names, text)) {
        return compile_fail(self, value, "%s", cause.message);
    }
    return false;
}

static bool compile_click(compiler *self, const json_t *object, scenario_value point[2])
{
    const json_t *list = json_object_get(object, "click");
    return compile_list(self, object, "click", 2, 2) &&
           compile_value(self, object, "click", json_array_get(list, 0), IN_INPUT, &point[0]) &&
           compile_value(self, object, "click", json_array_get(list, 1), IN_INPUT, &point[1]);
}

static bool compile_gamepad(compiler *self, const json_t *object, scenario_value *buttons)
{
    const json_t *list = json_object_get(object, "gamepad");
    if (!json_is_array(list)) {
        return compile_value(self, object, "gamepad", list, IN_INPUT, buttons);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *name = json_string_value(json_array_get(list, i));
        uint32_t bit = 0;
        sw_error cause;
        if (name == NULL) {
            return compile_fail(self, list, "list the buttons by name, such as [\"left\"]");
        }
        if (!button_parse(name, &self->scenario->constants, &bit, &cause)) {
            return compile_fail(self, json_array_get(list, i), "%s", cause.message);
        }
        buttons->constant |= bit;
    }
    return true;
}

bool compile_input(compiler *self, const json_t *object, scenario_step *step)
{
    static const char *const presses[] = {"down", "up", "tap", NULL};
    int press = PRESS_DOWN;
    if (!document_get_choice(self->doc, object, "press", presses, &press, self->error)) {
        return false;
    }
    step->press = (press_kind)press;
    switch (step->kind) {
    case STEP_KEY:
        return compile_key(self, object, &step->values[0]);
    case STEP_CLICK:
        return compile_click(self, object, step->values);
    case STEP_GAMEPAD:
        return compile_gamepad(self, object, &step->values[0]);
    default:
        return compile_text(self, object, "text", &step->text);
    }
}

static bool get_times(compiler *self, const json_t *object, think_time *think)
{
    static const char *const keys[][6] = {
        [THINK_FIXED] = {"distribution", "mean"},
        [THINK_UNIFORM] = {"distribution", "min", "max"},
        [THINK_EXPONENTIAL] = {"distribution", "mean", "min", "max"},
        [THINK_NORMAL] = {"distribution", "mean", "deviation", "min", "max"},
    };
    const document *doc = self->doc;
    think_distribution kind = think->distribution;
    return document_check_keys(doc, object, keys[kind], self->error) &&
           document_require(doc, object, kind == THINK_UNIFORM ? "max" : "mean", self->error) &&
           (kind != THINK_NORMAL || document_require(doc, object, "deviation", self->error)) &&
           document_get_duration(doc, object, "mean", &think->mean, self->error) &&
           document_get_duration(doc, object, "deviation", &think->deviation, self->error) &&
           document_get_duration(doc, object, "min", &think->min, self->error) &&
           document_get_duration(doc, object, "max", &think->max, self->error);
}

bool compile_think(compiler *self, const json_t *object, think_time *think)
{
    static const char *const keys[] = {"distribution", "mean", "deviation", "min", "max", NULL};
    static const char *const distributions[] = {"fixed", "uniform", "exponential", "normal", NULL};
    const json_t *spread = json_object_get(object, "think");
    *think = (think_time){.max = MAX_DURATION};
    if (!json_is_object(spread)) {
        return document_get_duration(self->doc, object, "think", &think->mean, self->error);
    }
    int distribution = 0;
    if (!document_check_keys(self->doc, spread, keys, self->error) ||
        !document_require(self->doc, spread, "distribution", self->error) ||
        !document_get_choice(self->doc, spread, "distribution", distributions, &distribution,
                             self->error)) {
        return false;
    }
    think->distribution = (think_distribution)distribution;
    if (!get_times(self, spread, think)) {
        return false;
    }
    if (think->distribution == THINK_UNIFORM) {
        think->mean = (think->min + think->max) / 2;
    }
    return (think->min <= think->mean && think->mean <= think->max) ||
           compile_fail(self, spread, "\"min\", \"mean\" and \"max\" must rise in that order");
}
