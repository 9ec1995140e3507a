#include "reports/conformance_json.h"

#include "reports/json_bytes.h"

#include <stdlib.h>

/* Enough to give back any time that was measured in microseconds. */
enum { REAL_DIGITS = 15 };

static json_t *list_json(const string_list *list)
{
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++) {
        json_array_append_new(array, json_bytes_encode(list->items[i]));
    }
    return array;
}

static void set_text(json_t *object, const char *key, const char *text)
{
    if (text != NULL) {
        json_object_set_new(object, key, json_bytes_encode(text));
    }
}

static void set_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

/* Leaves an empty array out, which keeps a passing result short. */
static void set_unless_empty(json_t *object, const char *key, json_t *array)
{
    if (json_array_size(array) > 0) {
        json_object_set(object, key, array);
    }
    json_decref(array);
}

static json_t *differences_json(const vector_result *result)
{
    json_t *array = json_array();
    for (size_t i = 0; i < result->difference_count; i++) {
        json_t *object = json_object();
        set_text(object, "what", result->differences[i].what);
        set_text(object, "expected", result->differences[i].expected);
        set_text(object, "seen", result->differences[i].seen);
        json_array_append_new(array, object);
    }
    return array;
}

static json_t *result_json(const vector_result *result)
{
    json_t *object = json_object();
    set_text(object, "id", result->id);
    set_text(object, "verdict", verdict_text(result->verdict));
    json_object_set_new(object, "covers", list_json(&result->covers));
    json_object_set_new(object, "rulings", list_json(&result->rulings));
    set_text(object, "reason", result->reason);
    set_text(object, "why", result->why);
    set_text(object, "spec", result->spec);
    if (result->known_failing) {
        json_object_set_new(object, "known_failing", json_true());
    }
    set_count(object, "cases", result->cases);
    set_count(object, "cases_failed", result->cases_failed);
    json_object_set_new(object, "duration_ms", json_real(result->duration_ms));
    set_text(object, "suspect", result->suspect);
    set_text(object, "failed_case", result->failed_case);
    set_text(object, "inputs", result->inputs);
    set_unless_empty(object, "code", list_json(&result->code));
    set_unless_empty(object, "differences", differences_json(result));
    set_unless_empty(object, "trace", list_json(&result->trace));
    set_text(object, "client_output", result->client_output);
    set_text(object, "rerun", result->rerun);
    return object;
}

static json_t *features_json(const conformance_report *report)
{
    json_t *array = json_array();
    for (size_t i = 0; i < report->feature_count; i++) {
        json_t *object = json_object();
        set_text(object, "name", report->features[i].name);
        set_text(object, "value", report->features[i].value);
        json_array_append_new(array, object);
    }
    return array;
}

static json_t *counts_json(const conformance_report *report)
{
    json_t *object = json_object();
    for (verdict value = 0; value < VERDICT_COUNT; value++) {
        set_count(object, verdict_text(value), conformance_report_count(report, value));
    }
    return object;
}

static json_t *report_json(const conformance_report *report)
{
    json_t *root = json_object();
    set_count(root, "format", 1);
    set_text(root, "kind", "conformance");
    json_object_set_new(root, "certified", json_boolean(report->certified));
    json_object_set_new(root, "passed", json_boolean(report->passed));
    json_object_set_new(root, "partial", json_boolean(report->partial));
    json_object_set_new(root, "strict", json_boolean(report->strict));
    json_object_set_new(root, "suspects", list_json(&report->suspects));
    set_text(root, "problem", report->problem);
    json_object_set_new(root, "notes", list_json(&report->notes));
    json_object_set_new(root, "counts", counts_json(report));
    set_text(root, "version", report->version);
    set_count(root, "started_us", report->started);
    json_object_set_new(root, "duration_s", json_real(report->duration_s));
    set_text(root, "client", report->client);
    set_text(root, "byte_order", report->byte_order);
    json_object_set_new(root, "features", features_json(report));
    set_text(root, "constants", report->constants);
    set_text(root, "constants_digest", report->constants_digest);
    set_text(root, "suite", report->suite);
    set_text(root, "suite_digest", report->suite_digest);
    set_count(root, "suite_size", report->suite_size);
    json_t *results = json_array();
    for (size_t i = 0; i < report->result_count; i++) {
        json_array_append_new(results, result_json(&report->results[i]));
    }
    json_object_set_new(root, "results", results);
    return root;
}

void conformance_json_write(const conformance_report *report, sw_buffer *out)
{
    json_t *root = report_json(report);
    char *text =
        json_dumps(root, JSON_INDENT(1) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(REAL_DIGITS));
    if (text != NULL) {
        sw_buffer_puts(out, text);
        sw_buffer_puts(out, "\n");
    } else {
        out->failed = true;
    }
    free(text);
    json_decref(root);
}
