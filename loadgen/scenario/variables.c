#include "loadgen/scenario/variables.h"

#include "core/expression.h"
#include "core/text.h"
#include "support/alloc.h"
#include "support/controls.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef enum { CLIENT, COUNT, RANDOM, KEY, BUTTONS, X, Y, VARIABLE_COUNT } variable;
static const char *const variable_names[] = {"client",  "count", "random", "key",
                                             "buttons", "x",     "y"};

static variable variable_named(const char *name)
{
    variable found = 0;
    while (found < VARIABLE_COUNT && strcmp(variable_names[found], name) != 0) {
        found++;
    }
    return found;
}

bool scope_reserves(const char *name)
{
    return variable_named(name) != VARIABLE_COUNT || sw_name_parse(name) != SW_NO_NAME;
}

static bool read_variable(scope *self, variable which, int64_t *value, sw_error *error)
{
    self->varied = true;
    if (which == CLIENT || which == COUNT) {
        *value = which == CLIENT ? (int64_t)self->client : self->count;
    } else if (which == RANDOM && self->random != NULL) {
        *value = (int64_t)(random_next(self->random) >> 33);
    } else if (which != RANDOM && self->input != NULL) {
        *value = self->input[which == Y];
    } else {
        return sw_fail(error, "\"%s\" has a value only in %s", variable_names[which],
                       which == RANDOM ? "an input" : "an await");
    }
    return true;
}

static bool refuse_name(const scenario *self, const char *name, sw_error *error)
{
    sw_speller speller = {.word = name};
    for (size_t i = 0; i < self->data.names.count; i++) {
        sw_speller_offer(&speller, self->data.names.items[i]);
    }
    for (size_t i = 0; i < self->define_names.count; i++) {
        sw_speller_offer(&speller, self->define_names.items[i]);
    }
    for (variable i = 0; i < VARIABLE_COUNT; i++) {
        sw_speller_offer(&speller, variable_names[i]);
    }
    for (sw_name i = 0; i < SW_NAME_COUNT; i++) {
        sw_speller_offer(&speller, sw_name_text(i));
    }
    return sw_fail(error, "unknown name \"%.100s\"; did you mean \"%s\"?", name, speller.nearest);
}

static bool resolve(void *context, const char *name, int64_t *value, sw_error *error)
{
    scope *self = context;
    const scenario *script = self->scenario;
    variable which = variable_named(name);
    if (which != VARIABLE_COUNT) {
        return read_variable(self, which, value, error);
    }
    size_t index = names_find(&script->define_names, name);
    if (index < script->define_names.count) {
        *value = script->define_values[index];
        return true;
    }
    index = names_find(&script->data.names, name);
    if (index < script->data.names.count) {
        self->varied = true;
        self->columns |= UINT64_C(1) << index;
        uint32_t word = 0;
        bool valid = word_parse(value_table_cell(&script->data, name, self->client), &word, error);
        *value = word;
        return valid;
    }
    sw_name constant = sw_name_parse(name);
    if (constant == SW_NO_NAME) {
        return refuse_name(script, name, error);
    }
    *value = script->constants.value[constant];
    return true;
}

bool scope_evaluate(scope *self, const char *expression, uint32_t *value, sw_error *error)
{
    int64_t wide = 0;
    if (!sw_expression_evaluate(expression, resolve, self, &wide, error)) {
        return false;
    }
    if (!self->varied && (wide < INT32_MIN || wide > UINT32_MAX)) {
        return sw_fail(error, "%" PRId64 " does not fit 32 bits", wide);
    }
    *value = (uint32_t)wide;
    return true;
}

bool scope_value(scope *self, const scenario_value *value, uint32_t *result)
{
    *result = value->constant;
    return value->expression == NULL || scope_evaluate(self, value->expression, result, NULL);
}

static bool expand_field(scope *self, const char *field, sw_buffer *out, sw_error *error)
{
    const char *cell = value_table_cell(&self->scenario->data, field, self->client);
    int64_t value = 0;
    if (cell != NULL) {
        sw_buffer_puts(out, cell);
    } else if (sw_expression_evaluate(field, resolve, self, &value, error)) {
        sw_buffer_printf(out, "%" PRId64, value);
    } else {
        return false;
    }
    return true;
}

bool scope_expand(scope *self, const char *text, sw_buffer *out, sw_error *error)
{
    while (*text != '\0') {
        bool doubled = (*text == '{' || *text == '}') && text[1] == *text;
        if (*text != '{' || doubled) {
            sw_buffer_append(out, text, 1);
            text += doubled ? 2 : 1;
            continue;
        }
        const char *end = strchr(text, '}');
        if (end == NULL) {
            return sw_fail(error, "a { is never closed; write {{ for a plain one");
        }
        char *field = alloc_printf("%.*s", (int)(end - text - 1), text + 1);
        bool valid = expand_field(self, field, out, error);
        free(field);
        if (!valid) {
            return false;
        }
        text = end + 1;
    }
    return true;
}
