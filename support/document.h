/* A JSON file that a user wrote, with errors that say where in it the fault lies. */
#ifndef SUPPORT_DOCUMENT_H
#define SUPPORT_DOCUMENT_H

#include "core/error.h"

#include <jansson.h>
#include <stdint.h>

enum {
    DOCUMENT_MAX_DEPTH = 64,
    DOCUMENT_MAX_VALUES = 2000000,
    DOCUMENT_MAX_CONTAINERS = 400000 /* arrays and objects, which cost the most memory */
};

typedef struct {
    char *path;
    char *text;
    json_t *root;
} document;

/* Reads any encoding that sw_text_decode does. Refuses repeated keys, a file longer than `limit`,
 * and nesting or a number of values past the limits. A failure leaves nothing to free. */
bool document_load(document *doc, const char *path, size_t limit, sw_error *error);
bool document_parse(document *doc, const char *path, const void *bytes, size_t size,
                    sw_error *error);
void document_free(document *doc);

/* Sets "path:line:column: message" for a value within `doc->root`. Jansson shares true, false and
 * null, so pass their parent. The place is worked out only here, so a good file pays nothing. */
void document_error(const document *doc, const json_t *value, sw_error *error, const char *format,
                    ...) SW_PRINTF(4, 5);
#define document_fail(...) (document_error(__VA_ARGS__), false)

/* The same, at the key of one member of `object`, whatever its value. */
void document_member_error(const document *doc, const json_t *object, const char *key,
                           sw_error *error, const char *format, ...) SW_PRINTF(5, 6);
#define document_member_fail(...) (document_member_error(__VA_ARGS__), false)

/* Fails unless `object` is an object with no key outside the NULL-ended list. The message names the
 * nearest valid spelling. */
bool document_check_keys(const document *doc, const json_t *object, const char *const *keys,
                         sw_error *error);

/* Checks the root's "format": a whole number from 1 to `newest`, and 1 where it is left out. */
bool document_check_format(const document *doc, int newest, sw_error *error);

/* As in JSON Schema, 10.0 and 1e3 are whole numbers too. */
bool document_read_whole(const json_t *member, int64_t *whole);

/* Typed members. One that is absent leaves `*value` as it is; one of another type, or out of
 * range, fails. Text with a zero byte in it fails. */
bool document_require(const document *doc, const json_t *object, const char *key, sw_error *error);
bool document_get_text(const document *doc, const json_t *object, const char *key,
                       const char **value, sw_error *error);
bool document_get_bool(const document *doc, const json_t *object, const char *key, bool *value,
                       sw_error *error);
bool document_get_integer(const document *doc, const json_t *object, const char *key, int64_t least,
                          int64_t most, int64_t *value, sw_error *error);
bool document_get_number(const document *doc, const json_t *object, const char *key, double least,
                         double most, double *value, sw_error *error);
bool document_get_duration(const document *doc, const json_t *object, const char *key,
                           uint64_t *value, sw_error *error);

/* A text from the NULL-ended list, as its index. */
bool document_get_choice(const document *doc, const json_t *object, const char *key,
                         const char *const *choices, int *value, sw_error *error);

#endif
