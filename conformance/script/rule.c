#include "conformance/script/rule.h"

#include <string.h>

static const char *const rule_keys[] = {RULE_KEYS, NULL};

bool is_rule(const json_t *value)
{
    for (size_t i = 0; rule_keys[i] != NULL; i++) {
        if (json_object_get(value, rule_keys[i]) != NULL) {
            return true;
        }
    }
    return json_is_string(value) && strcmp(json_string_value(value), "any") == 0;
}

static uint32_t evaluate(scope *names, const json_t *expression)
{
    names->checking = true;
    uint32_t value = scope_number(names, expression);
    names->checking = false;
    return value;
}

/* Every part is worked out, even after one has failed, so that a rehearsal sees them all. */
static bool rule_allows(scope *names, const json_t *rule, uint32_t seen)
{
    const json_t *between = json_object_get(rule, "between");
    const json_t *one_of = json_object_get(rule, "one_of");
    const json_t *where = json_object_get(rule, "where");
    const char *save = json_string_value(json_object_get(rule, "save"));
    names->value = seen;
    bool allowed = one_of == NULL;
    for (size_t i = 0; i < json_array_size(one_of); i++) {
        allowed = evaluate(names, json_array_get(one_of, i)) == seen || allowed;
    }
    if (between != NULL) {
        uint32_t low = evaluate(names, json_array_get(between, 0));
        allowed = seen - low <= evaluate(names, json_array_get(between, 1)) - low && allowed;
    }
    allowed = (where == NULL || evaluate(names, where) != 0) && allowed;
    if (save != NULL) {
        scope_save(names, save, seen);
    }
    return allowed && !names->stopped;
}

void rule_rehearse(scope *names, const json_t *rule)
{
    if (json_is_string(rule) || !scope_check_keys(names, rule, rule_keys)) {
        return;
    }
    const json_t *between = scope_get_list(names, rule, "between");
    if (between != NULL && json_array_size(between) != 2) {
        scope_fail(names, between, "\"between\" takes a low and a high value");
    }
    scope_get_list(names, rule, "one_of");
    scope_get_text(names, rule, "save");
    /* Distinct and not zero, so that a quotient of differences can be worked out. */
    rule_allows(names, rule, (uint32_t)names->saved_count * 2 + 1);
}

void assertion_rehearse(scope *names, const json_t *assertion)
{
    evaluate(names, assertion);
}

bool element_allows(scope *names, element expected, uint32_t seen)
{
    return expected.rule != NULL ? rule_allows(names, expected.rule, seen) : expected.value == seen;
}

bool assertion_holds(scope *names, const json_t *assertion)
{
    return evaluate(names, assertion) != 0;
}

void number_format(uint32_t value, sw_buffer *out)
{
    sw_buffer_printf(out, "%d (0x%08X)", (int32_t)value, value);
}

void element_format(scope *names, element expected, sw_buffer *out)
{
    const json_t *between = json_object_get(expected.rule, "between");
    const json_t *one_of = json_object_get(expected.rule, "one_of");
    const char *where = json_string_value(json_object_get(expected.rule, "where"));
    size_t start = out->size;
    if (expected.rule == NULL) {
        number_format(expected.value, out);
    }
    for (size_t i = 0; i < json_array_size(one_of); i++) {
        sw_buffer_printf(out, "%s%d", i > 0 ? " or " : "",
                         (int32_t)evaluate(names, json_array_get(one_of, i)));
    }
    for (size_t i = 0; i < json_array_size(between); i++) {
        sw_buffer_printf(out, "%s%d",
                         i > 0               ? " to "
                         : out->size > start ? ", "
                                             : "",
                         (int32_t)evaluate(names, json_array_get(between, i)));
    }
    if (where != NULL) {
        sw_buffer_printf(out, "%sa VALUE where %s", out->size > start ? ", " : "", where);
    }
    if (out->size == start) {
        sw_buffer_puts(out, "any");
    }
}
