#include "support/document.h"

#include "core/text.h"
#include "support/alloc.h"
#include "support/file.h"
#include "support/json_scan.h"

#include <stdlib.h>
#include <string.h>

static void set_error(const document *doc, const char *at, const char *message, sw_error *error)
{
    sw_place place = sw_text_place(doc->text, (size_t)(at - doc->text));
    sw_error_set(error, "%s:%zu:%zu: %s", doc->path, place.line, place.column, message);
}

static bool check_limits(const document *doc, sw_error *error)
{
    json_scan scan = {.rest = doc->text};
    size_t containers = 0;
    for (size_t values = 1; json_scan_next(&scan); values++) {
        containers += *scan.value == '[' || *scan.value == '{';
        sw_error cause;
        if (scan.depth > DOCUMENT_MAX_DEPTH) {
            sw_error_set(&cause, "nested deeper than the limit of %d", DOCUMENT_MAX_DEPTH);
        } else if (values > DOCUMENT_MAX_VALUES) {
            sw_error_set(&cause, "more values than the limit of %d", DOCUMENT_MAX_VALUES);
        } else if (containers > DOCUMENT_MAX_CONTAINERS) {
            sw_error_set(&cause, "more arrays and objects than the limit of %d",
                         DOCUMENT_MAX_CONTAINERS);
        } else {
            continue;
        }
        set_error(doc, scan.value, cause.message, error);
        return false;
    }
    return true;
}

static bool build_tree(document *doc, sw_error *error)
{
    if (doc->text[strspn(doc->text, " \t\n")] == '\0') {
        return sw_fail(error, "%s:1:1: the file is empty; expected JSON", doc->path);
    }
    json_error_t cause;
    doc->root = json_loads(doc->text, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &cause);
    return doc->root != NULL ||
           sw_fail(error, "%s:%d:%d: not valid JSON: %s", doc->path, cause.line,
                   cause.column > 0 ? cause.column : 1, cause.text);
}

bool document_parse(document *doc, const char *path, const void *bytes, size_t size,
                    sw_error *error)
{
    *doc = (document){0};
    sw_buffer text = {0};
    sw_error cause;
    if (!sw_text_decode(bytes, size, &text, &cause)) {
        sw_buffer_free(&text);
        return sw_fail(error, "%s:%s", path, cause.message);
    }
    doc->path = alloc_text(path);
    doc->text = alloc_take(&text);
    if (!check_limits(doc, error) || !build_tree(doc, error)) {
        document_free(doc);
        return false;
    }
    return true;
}

bool document_load(document *doc, const char *path, size_t limit, sw_error *error)
{
    *doc = (document){0};
    sw_buffer bytes = {0};
    bool ok = file_read(path, limit, &bytes, error) &&
              document_parse(doc, path, bytes.data, bytes.size, error);
    sw_buffer_free(&bytes);
    return ok;
}

void document_free(document *doc)
{
    free(doc->path);
    free(doc->text);
    json_decref(doc->root);
    *doc = (document){0};
}

/* Objects keep the order of the text, so a walk of the tree meets the values as the scan does.
 * Walks both until `wanted`, or its member `key` if that is not NULL. */
static bool seek(json_t *value, const json_t *wanted, const char *key, json_scan *scan)
{
    json_scan_next(scan);
    if (value == wanted && (key == NULL || json_object_get(value, key) == NULL)) {
        return true;
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        if (seek(json_array_get(value, i), wanted, key, scan)) {
            return true;
        }
    }
    for (void *it = json_object_iter(value); it != NULL; it = json_object_iter_next(value, it)) {
        if (value == wanted && strcmp(json_object_iter_key(it), key) == 0) {
            return json_scan_next(scan);
        }
        if (seek(json_object_iter_value(it), wanted, key, scan)) {
            return true;
        }
    }
    return false;
}

SW_PRINTF(5, 0)
static void report(const document *doc, const json_t *value, const char *key, sw_error *error,
                   const char *format, va_list arguments)
{
    sw_buffer message = {0};
    sw_buffer_vprintf(&message, format, arguments);
    json_scan scan = {.rest = doc->text};
    if (seek(doc->root, value, key, &scan) && scan.value != NULL) {
        set_error(doc, key != NULL ? scan.key : scan.value, sw_buffer_text(&message), error);
    } else {
        sw_error_set(error, "%s: %s", doc->path, sw_buffer_text(&message));
    }
    sw_buffer_free(&message);
}

void document_error(const document *doc, const json_t *value, sw_error *error, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(doc, value, NULL, error, format, arguments);
    va_end(arguments);
}

void document_member_error(const document *doc, const json_t *object, const char *key,
                           sw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(doc, object, key, error, format, arguments);
    va_end(arguments);
}
