/* The kinds of value that turn up all over a scenario. */
#include "loadgen/scenario/compiler.h"
#include "loadgen/scenario/variables.h"
#include "support/alloc.h"
#include "support/controls.h"

#include <string.h>

#define LOWEST_WEIGHT 0.001
#define HIGHEST_WEIGHT 10000

/* A column that stands in an expression must give every client a number. */
static bool check_number_columns(compiler *self, uint64_t columns, sw_error *cause)
{
    const value_table *data = &self->scenario->data;
    for (size_t i = 0; i < data->names.count; i++) {
        if (((columns & ~self->number_columns) >> i & 1) == 0) {
            continue;
        }
        const string_list *cells = &data->columns[i].cells;
        for (size_t row = 0; row < cells->count; row++) {
            uint32_t word = 0;
            if (!word_parse(cells->items[row], &word, NULL)) {
                return sw_fail(cause, "value %zu of \"%s\" is not a number", row + 1,
                               data->names.items[i]);
            }
        }
    }
    self->number_columns |= columns;
    return true;
}

/* A stand-in client, whose values are unlikely to make a sound expression divide by zero. */
static scope sample_scope(const compiler *self, value_place place, uint64_t *random)
{
    static const uint32_t input[] = {97, 89};
    return (scope){.scenario = self->scenario,
                   .client = 101,
                   .count = 103,
                   .input = place == IN_AWAIT ? input : NULL,
                   .random = place == IN_INPUT ? random : NULL};
}

bool compile_value(compiler *self, const json_t *object, const char *key, const json_t *value,
                   value_place place, scenario_value *out)
{
    int64_t number = 0;
    if (document_read_whole(value, &number) && number >= INT32_MIN && number <= UINT32_MAX) {
        out->constant = (uint32_t)number;
        return true;
    }
    const char *text = json_string_value(value);
    if (text == NULL || strlen(text) > MAX_TEXT_LENGTH) {
        return compile_member_fail(self, object, key,
                                   "\"%s\" takes a 32-bit whole number, or an expression of up to "
                                   "%d characters in quotes",
                                   key, MAX_TEXT_LENGTH);
    }
    uint64_t random = 0;
    scope sample = sample_scope(self, place, &random);
    uint32_t result = 0;
    sw_error cause;
    if (!scope_evaluate(&sample, text, &result, &cause) ||
        !check_number_columns(self, sample.columns, &cause)) {
        return compile_fail(self, value, "\"%s\": %s", key, cause.message);
    }
    *out = sample.varied ? (scenario_value){0, alloc_text(text)} : (scenario_value){result, NULL};
    return true;
}

bool compile_text(compiler *self, const json_t *object, const char *key, char **text)
{
    const char *pattern = "";
    if (!document_get_text(self->doc, object, key, &pattern, self->error)) {
        return false;
    }
    if (strlen(pattern) > MAX_TEXT_LENGTH) {
        return compile_member_fail(self, object, key, "\"%s\" is longer than %d bytes", key,
                                   MAX_TEXT_LENGTH);
    }
    uint64_t random = 0;
    scope sample = sample_scope(self, IN_INPUT, &random);
    sw_buffer expanded = {0};
    sw_error cause;
    bool valid = scope_expand(&sample, pattern, &expanded, &cause) &&
                 check_number_columns(self, sample.columns, &cause);
    sw_buffer_free(&expanded);
    *text = alloc_text(pattern);
    return valid || compile_member_fail(self, object, key, "\"%s\": %s", key, cause.message);
}

bool compile_name(compiler *self, const json_t *object, const char **name)
{
    const char *given = NULL;
    if (!document_get_text(self->doc, object, "name", &given, self->error)) {
        return false;
    }
    if (given != NULL && (*given == '\0' || strlen(given) > MAX_NAME_LENGTH)) {
        return compile_member_fail(self, object, "name", "a name has from 1 to %d bytes",
                                   MAX_NAME_LENGTH);
    }
    *name = given != NULL ? given : *name;
    return true;
}

bool compile_weight(compiler *self, const json_t *object, double *weight)
{
    *weight = 1;
    return document_get_number(self->doc, object, "weight", LOWEST_WEIGHT, HIGHEST_WEIGHT, weight,
                               self->error);
}

bool compile_list(compiler *self, const json_t *object, const char *key, size_t least, size_t most)
{
    if (!document_require(self->doc, object, key, self->error)) {
        return false;
    }
    const json_t *list = json_object_get(object, key);
    if (json_is_array(list) && json_array_size(list) >= least && json_array_size(list) <= most) {
        return true;
    }
    if (least == most) {
        return compile_member_fail(self, object, key, "\"%s\" must be a list of %zu", key, most);
    }
    return compile_member_fail(self, object, key, "\"%s\" must be a list of %zu to %zu items", key,
                               least, most);
}

bool compile_constant_name(compiler *self, const json_t *object, const char *key, sw_group group,
                           sw_name *name)
{
    const char *text = NULL;
    sw_error cause;
    if (!document_get_text(self->doc, object, key, &text, self->error)) {
        return false;
    }
    return text == NULL || short_name_parse(text, group, key, name, &cause) ||
           compile_member_fail(self, object, key, "%s", cause.message);
}

bool compile_one_of(compiler *self, const json_t *object, const char *const *keys, int *index)
{
    *index = -1;
    for (int i = 0; keys[i] != NULL; i++) {
        if (json_object_get(object, keys[i]) == NULL) {
            continue;
        }
        if (*index >= 0) {
            return compile_member_fail(self, object, keys[i], "\"%s\" cannot go with \"%s\"",
                                       keys[i], keys[*index]);
        }
        *index = i;
    }
    if (*index < 0) {
        sw_buffer list = {0};
        for (int i = 0; keys[i] != NULL; i++) {
            sw_buffer_printf(&list, "%s\"%s\"", i > 0 ? ", " : "", keys[i]);
        }
        document_error(self->doc, object, self->error, "expected one of %s", sw_buffer_text(&list));
        sw_buffer_free(&list);
    }
    return *index >= 0;
}
