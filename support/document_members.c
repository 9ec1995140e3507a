/* The checks and typed members of document.h. */
#include "support/document.h"

#include "core/text.h"
#include "support/clock.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Whole numbers up to this size are exact in a double. */
static const double MAX_EXACT = 9007199254740992.0;

static int index_of(const char *const *list, const char *text)
{
    for (int i = 0; list[i] != NULL; i++) {
        if (strcmp(list[i], text) == 0) {
            return i;
        }
    }
    return -1;
}

static const char *nearest_of(const char *const *list, const char *text)
{
    sw_speller speller = {.word = text};
    for (; *list != NULL; list++) {
        sw_speller_offer(&speller, *list);
    }
    return speller.nearest;
}

bool document_check_keys(const document *doc, const json_t *object, const char *const *keys,
                         sw_error *error)
{
    if (!json_is_object(object)) {
        return document_fail(doc, object, error, "expected an object");
    }
    json_t *members = (json_t *)object; /* Jansson iterates over no constant object. */
    for (void *it = json_object_iter(members); it != NULL;
         it = json_object_iter_next(members, it)) {
        const char *key = json_object_iter_key(it);
        if (keys[0] == NULL) {
            return document_member_fail(doc, object, key, error, "unknown key \"%.100s\"", key);
        }
        if (index_of(keys, key) < 0) {
            return document_member_fail(doc, object, key, error,
                                        "unknown key \"%.100s\"; did you mean \"%s\"?", key,
                                        nearest_of(keys, key));
        }
    }
    return true;
}

bool document_check_format(const document *doc, int newest, sw_error *error)
{
    int64_t format = 1;
    if (!document_get_integer(doc, doc->root, "format", 1, INT32_MAX, &format, error)) {
        return false;
    }
    return format <= newest ||
           document_member_fail(doc, doc->root, "format", error,
                                "format %" PRId64
                                " needs a newer swimtest; this one reads up to format %d",
                                format, newest);
}

bool document_require(const document *doc, const json_t *object, const char *key, sw_error *error)
{
    return json_object_get(object, key) != NULL ||
           document_fail(doc, object, error, "\"%s\" is missing", key);
}

bool document_get_text(const document *doc, const json_t *object, const char *key,
                       const char **value, sw_error *error)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL) {
        return true;
    }
    if (!json_is_string(member)) {
        return document_member_fail(doc, object, key, error, "\"%s\" must be text in quotes", key);
    }
    if (strlen(json_string_value(member)) != json_string_length(member)) {
        return document_member_fail(doc, object, key, error, "\"%s\" holds a zero byte", key);
    }
    *value = json_string_value(member);
    return true;
}

bool document_get_bool(const document *doc, const json_t *object, const char *key, bool *value,
                       sw_error *error)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL) {
        return true;
    }
    if (!json_is_boolean(member)) {
        return document_member_fail(doc, object, key, error, "\"%s\" must be true or false", key);
    }
    *value = json_is_true(member);
    return true;
}

bool document_read_whole(const json_t *member, int64_t *whole)
{
    double real = json_real_value(member);
    if (json_is_real(member) && fabs(real) <= MAX_EXACT && real == trunc(real)) {
        *whole = (int64_t)real;
        return true;
    }
    *whole = json_integer_value(member);
    return json_is_integer(member);
}

bool document_get_integer(const document *doc, const json_t *object, const char *key, int64_t least,
                          int64_t most, int64_t *value, sw_error *error)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL) {
        return true;
    }
    int64_t whole;
    if (!document_read_whole(member, &whole) || whole < least || whole > most) {
        return document_member_fail(doc, object, key, error,
                                    "\"%s\" must be a whole number from %" PRId64 " to %" PRId64,
                                    key, least, most);
    }
    *value = whole;
    return true;
}

bool document_get_number(const document *doc, const json_t *object, const char *key, double least,
                         double most, double *value, sw_error *error)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL) {
        return true;
    }
    double number = json_number_value(member);
    if (!json_is_number(member) || number < least || number > most) {
        return document_member_fail(doc, object, key, error,
                                    "\"%s\" must be a number from %.15g to %.15g", key, least,
                                    most);
    }
    *value = number;
    return true;
}

bool document_get_duration(const document *doc, const json_t *object, const char *key,
                           uint64_t *value, sw_error *error)
{
    const json_t *member = json_object_get(object, key);
    if (member == NULL) {
        return true;
    }
    const char *text = "";
    if (!document_get_text(doc, object, key, &text, NULL)) {
        return document_member_fail(doc, object, key, error,
                                    "\"%s\" must be a duration such as \"500ms\" or \"10s\"", key);
    }
    sw_error cause;
    return duration_parse(text, value, &cause) ||
           document_member_fail(doc, object, key, error, "\"%s\": %s", key, cause.message);
}

bool document_get_choice(const document *doc, const json_t *object, const char *key,
                         const char *const *choices, int *value, sw_error *error)
{
    const char *text = NULL;
    if (!document_get_text(doc, object, key, &text, error)) {
        return false;
    }
    if (text == NULL) {
        return true;
    }
    int index = index_of(choices, text);
    if (index < 0) {
        return document_member_fail(doc, object, key, error,
                                    "\"%s\" cannot be \"%.100s\"; did you mean \"%s\"?", key, text,
                                    nearest_of(choices, text));
    }
    *value = index;
    return true;
}
