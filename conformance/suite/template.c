#include "conformance/suite/template.h"

#include "core/buffer.h"

#include <string.h>

/* In units of the budget, which are about a byte of memory or of text read. */
enum { VISIT_COST = 8, COPY_COST = 128, LONGEST_NAME = 64 };

typedef struct {
    filled *out;
    const json_t *values;
    size_t budget;
    sw_error *error;
    bool failed;
} filling;

static bool spend(filling *job, size_t cost)
{
    if (!job->failed && cost > job->budget) {
        job->failed = !sw_fail(job->error, "the tables expand to more than the limit");
    }
    job->budget -= job->failed ? 0 : cost;
    return !job->failed;
}

/* The value for a `{name}` at `text`, and that placeholder's length. */
static json_t *value_at(const filling *job, const char *text, size_t *length)
{
    const char *end = text[0] == '{' ? memchr(text, '}', strnlen(text, LONGEST_NAME)) : NULL;
    if (end == NULL) {
        return NULL;
    }
    *length = (size_t)(end - text) + 1;
    return json_object_getn(job->values, text + 1, *length - 2);
}

/* False if there was nothing to replace. */
static bool fill_text(filling *job, const char *text, sw_buffer *out)
{
    bool changed = false;
    if (!spend(job, strlen(text)) || strchr(text, '{') == NULL) {
        return false;
    }
    for (size_t length = 1; *text != '\0' && !job->failed; text += length) {
        const json_t *value = value_at(job, text, &length);
        if (value == NULL) {
            length = 1;
            sw_buffer_append(out, text, length);
        } else if (json_is_integer(value)) {
            sw_buffer_printf(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        } else if (!json_is_string(value)) {
            job->failed = !sw_fail(job->error,
                                   "%.*s stands within text, so it must be text or a "
                                   "whole number",
                                   (int)length, text);
        } else if (spend(job, json_string_length(value))) {
            sw_buffer_puts(out, json_string_value(value));
        }
        changed = changed || value != NULL;
    }
    return changed;
}

/* Returns a new reference: to the copy if it differs, else to the source, which is then shared. */
static json_t *settle(filling *job, const json_t *source, json_t *copy, bool changed)
{
    size_t parts = json_array_size(copy) + json_object_size(copy);
    if (!changed || !spend(job, COPY_COST + parts * VISIT_COST)) {
        json_decref(copy);
        return json_incref((json_t *)source);
    }
    json_array_append(job->out->copies, copy);
    json_array_append(job->out->copies, (json_t *)source);
    return copy;
}

static json_t *fill(filling *job, const json_t *source);

static json_t *fill_string(filling *job, const json_t *source)
{
    size_t length = 0;
    json_t *whole = value_at(job, json_string_value(source), &length);
    if (whole != NULL && length == json_string_length(source)) {
        return json_incref(whole);
    }
    sw_buffer text = {0};
    bool changed = fill_text(job, json_string_value(source), &text);
    json_t *copy = changed ? json_string(sw_buffer_text(&text)) : NULL;
    sw_buffer_free(&text);
    return settle(job, source, copy, changed);
}

static json_t *fill_array(filling *job, const json_t *source)
{
    json_t *copy = json_array();
    bool changed = false;
    for (size_t i = 0; i < json_array_size(source) && !job->failed; i++) {
        json_t *item = fill(job, json_array_get(source, i));
        changed = changed || item != json_array_get(source, i);
        json_array_append_new(copy, item);
    }
    return settle(job, source, copy, changed);
}

static bool is_listed(const char *key, const char *const *list)
{
    for (; list != NULL && *list != NULL; list++) {
        if (strcmp(key, *list) == 0) {
            return true;
        }
    }
    return false;
}

static json_t *fill_object(filling *job, const json_t *source, const char *const *dropped)
{
    json_t *copy = json_object();
    bool changed = false;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)source, key, member) {
        if (is_listed(key, dropped) || job->failed) {
            changed = true;
            continue;
        }
        sw_buffer text = {0};
        bool renamed = fill_text(job, key, &text);
        json_t *item = fill(job, member);
        changed = changed || renamed || item != member;
        json_object_set_new(copy, renamed ? sw_buffer_text(&text) : key, item);
        sw_buffer_free(&text);
    }
    return settle(job, source, copy, changed);
}

static json_t *fill(filling *job, const json_t *source)
{
    spend(job, VISIT_COST);
    if (json_is_string(source)) {
        return fill_string(job, source);
    }
    if (json_is_array(source)) {
        return fill_array(job, source);
    }
    return json_is_object(source) ? fill_object(job, source, NULL) : json_incref((json_t *)source);
}

bool template_fill(filled *out, const json_t *source, const filled *parent, const json_t *values,
                   const char *const *dropped, size_t *budget, sw_error *error)
{
    *out = (filled){.parent = parent, .copies = json_array()};
    filling job = {out, values, *budget, error, false};
    out->root = fill_object(&job, source, dropped);
    *budget = job.budget;
    return !job.failed;
}

void filled_free(filled *self)
{
    json_decref(self->root);
    json_decref(self->copies);
    *self = (filled){0};
}

const json_t *filled_origin(const filled *self, const json_t *value)
{
    for (; self != NULL; self = self->parent) {
        for (size_t i = 0; i < json_array_size(self->copies); i += 2) {
            if (json_array_get(self->copies, i) == value) {
                value = json_array_get(self->copies, i + 1);
                break;
            }
        }
    }
    return value;
}
