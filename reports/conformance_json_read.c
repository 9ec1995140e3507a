#include "reports/conformance_json.h"

#include "reports/findings.h"
#include "reports/json_bytes.h"
#include "support/alloc.h"

#define MAX_DURATION_FIGURE 1e12

typedef struct {
    const document *doc;
    sw_error *error;
} reader;

static bool read_text(reader in, const json_t *object, const char *key, char **value)
{
    const char *text = NULL;
    if (!json_is_null(json_object_get(object, key)) &&
        !document_get_text(in.doc, object, key, &text, in.error)) {
        return false;
    }
    *value = json_bytes_decode(text);
    return true;
}

static bool read_required_text(reader in, const json_t *object, const char *key, char **value)
{
    const char *text = NULL;
    return document_require(in.doc, object, key, in.error) &&
           document_get_text(in.doc, object, key, &text, in.error) &&
           read_text(in, object, key, value);
}

static bool read_size(reader in, const json_t *object, const char *key, size_t *value)
{
    int64_t number = 0;
    bool ok = document_get_integer(in.doc, object, key, 0, INT32_MAX, &number, in.error);
    *value = (size_t)number;
    return ok;
}

static bool read_duration(reader in, const json_t *object, const char *key, double *value)
{
    return document_get_number(in.doc, object, key, 0, MAX_DURATION_FIGURE, value, in.error);
}

/* An absent array is NULL, which Jansson treats as empty. */
static bool read_array(reader in, const json_t *object, const char *key, json_type of,
                       const json_t **array)
{
    *array = json_object_get(object, key);
    bool ok = *array == NULL || json_is_array(*array);
    for (size_t i = 0; ok && i < json_array_size(*array); i++) {
        ok = json_typeof(json_array_get(*array, i)) == of;
    }
    return ok || document_fail(in.doc, object, in.error, "\"%s\" must be a list of %s", key,
                               of == JSON_STRING ? "strings" : "objects");
}

static bool read_list(reader in, const json_t *object, const char *key, string_list *list)
{
    const json_t *array = NULL;
    if (!read_array(in, object, key, JSON_STRING, &array)) {
        return false;
    }
    for (size_t i = 0; i < json_array_size(array); i++) {
        string_list_take(list, json_bytes_decode(json_string_value(json_array_get(array, i))));
    }
    return true;
}

static bool read_differences(reader in, const json_t *object, vector_result *result)
{
    const json_t *array = NULL;
    bool ok = read_array(in, object, "differences", JSON_OBJECT, &array);
    for (size_t i = 0; ok && i < json_array_size(array); i++) {
        const json_t *item = json_array_get(array, i);
        result->differences = alloc_grow(result->differences, i, sizeof *result->differences);
        difference *found = &result->differences[result->difference_count++];
        ok = read_text(in, item, "what", &found->what) &&
             read_text(in, item, "expected", &found->expected) &&
             read_text(in, item, "seen", &found->seen);
    }
    return ok;
}

static bool read_verdict(reader in, const json_t *object, verdict *value)
{
    const char *choices[VERDICT_COUNT + 1] = {0};
    for (verdict each = 0; each < VERDICT_COUNT; each++) {
        choices[each] = verdict_text(each);
    }
    int choice = 0;
    bool ok = document_require(in.doc, object, "verdict", in.error) &&
              document_get_choice(in.doc, object, "verdict", choices, &choice, in.error);
    *value = (verdict)choice;
    return ok;
}

static bool read_result(reader in, const json_t *object, vector_result *result)
{
    return read_required_text(in, object, "id", &result->id) &&
           read_verdict(in, object, &result->verdict) &&
           read_list(in, object, "covers", &result->covers) &&
           read_list(in, object, "rulings", &result->rulings) &&
           read_text(in, object, "reason", &result->reason) &&
           read_text(in, object, "why", &result->why) &&
           read_text(in, object, "spec", &result->spec) &&
           document_get_bool(in.doc, object, "known_failing", &result->known_failing, in.error) &&
           read_size(in, object, "cases", &result->cases) &&
           read_size(in, object, "cases_failed", &result->cases_failed) &&
           read_duration(in, object, "duration_ms", &result->duration_ms) &&
           read_text(in, object, "suspect", &result->suspect) &&
           read_text(in, object, "failed_case", &result->failed_case) &&
           read_text(in, object, "inputs", &result->inputs) &&
           read_list(in, object, "code", &result->code) && read_differences(in, object, result) &&
           read_list(in, object, "trace", &result->trace) &&
           read_text(in, object, "client_output", &result->client_output) &&
           read_text(in, object, "rerun", &result->rerun);
}

static bool read_results(reader in, const json_t *root, conformance_report *report)
{
    const json_t *array = NULL;
    bool ok = document_require(in.doc, root, "results", in.error) &&
              read_array(in, root, "results", JSON_OBJECT, &array);
    json_t *ids = json_object();
    for (size_t i = 0; ok && i < json_array_size(array); i++) {
        const json_t *item = json_array_get(array, i);
        report->results = alloc_grow(report->results, i, sizeof *report->results);
        vector_result *result = &report->results[report->result_count++];
        ok = read_result(in, item, result);
        if (ok && json_object_get(ids, result->id) != NULL) {
            ok = document_fail(in.doc, item, in.error, "%s has a second result", result->id);
        } else if (ok) {
            json_object_set_new_nocheck(ids, result->id, json_true());
        }
    }
    json_decref(ids);
    return ok;
}

static bool read_features(reader in, const json_t *root, conformance_report *report)
{
    const json_t *array = NULL;
    bool ok = read_array(in, root, "features", JSON_OBJECT, &array);
    for (size_t i = 0; ok && i < json_array_size(array); i++) {
        const json_t *item = json_array_get(array, i);
        report->features = alloc_grow(report->features, i, sizeof *report->features);
        named_text *feature = &report->features[report->feature_count++];
        ok = read_required_text(in, item, "name", &feature->name) &&
             read_text(in, item, "value", &feature->value);
    }
    return ok;
}

static bool read_setting(reader in, const json_t *root, conformance_report *report)
{
    int64_t started = 0;
    bool ok = document_get_integer(in.doc, root, "started_us", 0, INT64_MAX, &started, in.error);
    report->started = (uint64_t)started;
    return ok && read_text(in, root, "version", &report->version) &&
           read_duration(in, root, "duration_s", &report->duration_s) &&
           read_text(in, root, "client", &report->client) &&
           read_text(in, root, "byte_order", &report->byte_order) &&
           read_features(in, root, report) &&
           read_text(in, root, "constants", &report->constants) &&
           read_text(in, root, "constants_digest", &report->constants_digest) &&
           read_text(in, root, "suite", &report->suite) &&
           read_text(in, root, "suite_digest", &report->suite_digest) &&
           read_size(in, root, "suite_size", &report->suite_size);
}

/* Needs the results, from which "passed" follows where the file leaves it out. */
static bool read_conclusion(reader in, const json_t *root, conformance_report *report)
{
    if (!document_require(in.doc, root, "certified", in.error) ||
        !document_get_bool(in.doc, root, "certified", &report->certified, in.error) ||
        !document_get_bool(in.doc, root, "partial", &report->partial, in.error) ||
        !document_get_bool(in.doc, root, "strict", &report->strict, in.error) ||
        !read_text(in, root, "problem", &report->problem) ||
        !read_list(in, root, "notes", &report->notes) ||
        !read_list(in, root, "suspects", &report->suspects)) {
        return false;
    }
    bool whole = !report->partial && report->problem == NULL && report->result_count > 0;
    report->passed = whole && findings_count(report, OUTCOME_FAILED) == 0 &&
                     findings_count(report, OUTCOME_STALE) == 0;
    size_t broken = conformance_report_count(report, VERDICT_FAIL) +
                    conformance_report_count(report, VERDICT_ERROR);
    if (report->certified && (!whole || broken > 0)) {
        return document_fail(in.doc, root, in.error,
                             "\"certified\" is true, but the run has failures or is not whole");
    }
    return document_get_bool(in.doc, root, "passed", &report->passed, in.error);
}

bool conformance_json_read(const document *doc, conformance_report *report, sw_error *error)
{
    reader in = {doc, error};
    *report = (conformance_report){0};
    bool ok = document_check_format(doc, 1, error) && read_results(in, doc->root, report) &&
              read_setting(in, doc->root, report) && read_conclusion(in, doc->root, report);
    if (!ok) {
        conformance_report_free(report);
    }
    return ok;
}
