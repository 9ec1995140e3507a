#include "reports/json_bytes.h"
#include "reports/load_fields.h"
#include "reports/load_json.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <nettle/base64.h>
#include <stdlib.h>
#include <string.h>

enum { NEWEST_FORMAT = 1, MAX_DOUBLINGS = 20 };
#define LARGEST_REAL 1e19

typedef struct {
    const document *doc;
    load_report *report;
    sw_error *error;
} reader;

typedef bool item_reader(const reader *in, const json_t *item);

/* A member that is null counts as absent. */
static const json_t *member(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static bool read_count(const reader *in, const json_t *object, const char *key, int64_t most,
                       uint64_t *count)
{
    int64_t value = (int64_t)*count;
    bool valid = document_get_integer(in->doc, object, key, 0, most, &value, in->error);
    *count = (uint64_t)value;
    return valid;
}

static bool check_list(const reader *in, const json_t *object, const char *key, size_t most)
{
    const json_t *list = member(object, key);
    if (list != NULL && (!json_is_array(list) || json_array_size(list) > most)) {
        return document_fail(in->doc, object, in->error, "\"%s\" must be a list of at most %zu",
                             key, most);
    }
    return true;
}

static bool read_text_list(const reader *in, const json_t *object, const char *key,
                           string_list *texts)
{
    if (!check_list(in, object, key, LOAD_MAX_SENTENCES)) {
        return false;
    }
    const json_t *list = member(object, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text = json_string_value(json_array_get(list, i));
        if (text == NULL) {
            return document_fail(in->doc, list, in->error, "\"%s\" must hold only text", key);
        }
        string_list_take(texts, json_bytes_decode(text));
    }
    return true;
}

static bool read_field(const reader *in, const json_t *object, const load_field *field, void *value)
{
    const char *text = NULL;
    sw_error problem;
    switch (field->type) {
    case FIELD_COUNT:
        return read_count(in, object, field->key, INT64_MAX, value);
    case FIELD_REAL:
        return document_get_number(in->doc, object, field->key, 0, LARGEST_REAL, value, in->error);
    case FIELD_FLAG:
        return document_get_bool(in->doc, object, field->key, value, in->error);
    case FIELD_TEXT:
        if (!document_get_text(in->doc, object, field->key, &text, in->error)) {
            return false;
        }
        *(char **)value = json_bytes_decode(text);
        return true;
    case FIELD_TEXT_LIST:
        return read_text_list(in, object, field->key, value);
    case FIELD_HISTOGRAM:
        return histogram_from_json(value, member(object, field->key), &problem) ||
               document_fail(in->doc, object, in->error, "\"%s\": %s", field->key, problem.message);
    }
    return false;
}

static bool read_fields(const reader *in, const json_t *object, const load_field *fields,
                        void *target)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        if (member(object, field->key) != NULL &&
            !read_field(in, object, field, load_field_in(field, target))) {
            return false;
        }
    }
    return true;
}

static bool check_object(const reader *in, const json_t *object, const char *key)
{
    const json_t *group = member(object, key);
    return group == NULL || json_is_object(group) ||
           document_fail(in->doc, object, in->error, "\"%s\" must be an object", key);
}

static bool read_group(const reader *in, const json_t *object, const char *key,
                       const load_field *fields, void *target)
{
    return check_object(in, object, key) && read_fields(in, member(object, key), fields, target);
}

static bool read_items(const reader *in, const json_t *object, const char *key, size_t most,
                       item_reader *read_item)
{
    if (!check_list(in, object, key, most)) {
        return false;
    }
    const json_t *list = member(object, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (!json_is_object(item)) {
            return document_fail(in->doc, list, in->error, "\"%s\" must hold only objects", key);
        }
        if (!read_item(in, item)) {
            return false;
        }
    }
    return true;
}

static bool read_step(const reader *in, const json_t *item)
{
    const char *name = "";
    if (!document_require(in->doc, item, "name", in->error) ||
        !document_get_text(in->doc, item, "name", &name, in->error)) {
        return false;
    }
    size_t known = in->report->step_count;
    char *bytes = json_bytes_decode(name);
    size_t index = load_report_step(in->report, bytes);
    free(bytes);
    if (index < known) {
        return document_fail(in->doc, item, in->error, "step \"%s\" is listed twice", name);
    }
    step_result *step = &in->report->steps[known];
    return read_group(in, item, "actions", action_fields, &step->actions) &&
           read_group(in, item, "histograms", step_histogram_fields, step);
}

static bool read_threshold(const reader *in, const json_t *item)
{
    load_report *report = in->report;
    report->thresholds =
        alloc_grow(report->thresholds, report->threshold_count, sizeof *report->thresholds);
    threshold_result *result = &report->thresholds[report->threshold_count++];
    return read_fields(in, item, threshold_fields, result) &&
           (result->text != NULL ||
            document_fail(in->doc, item, in->error, "\"threshold\" is missing"));
}

static bool read_trial(const reader *in, const json_t *item)
{
    search_result *search = &in->report->search;
    search->trials = alloc_grow(search->trials, search->trial_count, sizeof *search->trials);
    search_trial *trial = &search->trials[search->trial_count++];
    trial->p99_ms = -1;
    return read_fields(in, item, trial_fields, trial);
}

static bool read_name(const reader *in, const json_t *item, const char *key, sw_group group,
                      sw_name *name)
{
    const char *text = json_string_value(member(item, key));
    *name = text != NULL ? sw_name_parse(text) : SW_NO_NAME;
    return (*name != SW_NO_NAME && sw_name_group(*name) == group) ||
           document_fail(in->doc, item, in->error, "\"%s\" is not a name of the right kind", key);
}

static bool read_exception(const reader *in, const json_t *item)
{
    exception_site site = {.native = SW_NO_NAME};
    uint64_t pc = 0;
    uint64_t address = 0;
    if (!read_name(in, item, "kind", SW_GROUP_EXCEPTION, &site.kind) ||
        (member(item, "native") && !read_name(in, item, "native", SW_GROUP_NATIVE, &site.native)) ||
        !read_count(in, item, "pc", UINT32_MAX, &pc) ||
        !read_count(in, item, "address", UINT32_MAX, &address) ||
        !read_count(in, item, "count", INT64_MAX, &site.count)) {
        return false;
    }
    site.pc = (uint32_t)pc;
    site.address = (uint32_t)address;
    in->report->exceptions[in->report->exception_count++] = site;
    return true;
}

static bool read_interval(const reader *in, const json_t *item)
{
    load_series *series = &in->report->series;
    int64_t last = (int64_t)(LOAD_MAX_INTERVALS - 1) << series->doublings;
    uint64_t second = (uint64_t)series->count << series->doublings;
    if (!read_count(in, item, "t", last, &second)) {
        return false;
    }
    if (second >> series->doublings < series->count) {
        return document_fail(in->doc, item, in->error, "the series is out of order");
    }
    load_interval *interval = load_series_at(series, second * SECOND);
    return read_fields(in, item, interval_fields, interval) &&
           read_fields(in, item, action_fields, &interval->actions) &&
           read_fields(in, item, traffic_fields, &interval->traffic);
}

static bool read_series(const reader *in, const json_t *root)
{
    load_series *series = &in->report->series;
    uint64_t seconds = 1;
    if (!read_count(in, root, "interval_s", 1 << MAX_DOUBLINGS, &seconds)) {
        return false;
    }
    if (__builtin_popcountll(seconds) != 1) {
        return document_fail(in->doc, root, in->error, "\"interval_s\" must be a power of two");
    }
    series->doublings = (unsigned)__builtin_ctzll(seconds);
    const json_t *clients = member(root, "clients");
    return read_items(in, root, "series", LOAD_MAX_INTERVALS, read_interval) &&
           (clients == NULL || read_count(in, clients, "connected", INT64_MAX, &series->connected));
}

/* A cause that only a later version knows is still an error. */
static load_error cause_named(const char *text)
{
    load_error cause = 0;
    while (cause < LOAD_ERROR_OTHER && strcmp(load_error_text(cause), text) != 0) {
        cause++;
    }
    return cause;
}

static bool read_errors(const reader *in, const json_t *root)
{
    if (!check_object(in, root, "errors")) {
        return false;
    }
    json_t *errors = json_object_get(root, "errors");
    for (void *at = json_object_iter(errors); at != NULL; at = json_object_iter_next(errors, at)) {
        uint64_t count = 0;
        if (!read_count(in, errors, json_object_iter_key(at), INT64_MAX, &count)) {
            return false;
        }
        uint64_t *total = &in->report->errors[cause_named(json_object_iter_key(at))];
        *total = count_add(*total, count);
    }
    return true;
}

/* Only a report with no histogram needs it. Percentiles that it leaves out take the next above. */
static bool read_stated_latency(const reader *in, const json_t *root)
{
    latency_summary *stated = &in->report->stated;
    if (in->report->latency.count > 0 || member(root, "latency_ms") == NULL) {
        return true;
    }
    stated->present = true;
    bool valid = read_group(in, root, "latency_ms", summary_fields, stated);
    stated->p95 = stated->p95 > 0 ? stated->p95 : stated->p99;
    return valid;
}

static bool read_screenshot(const reader *in, const json_t *root)
{
    const char *key = "screenshot_png";
    const char *text = "";
    if (member(root, key) == NULL) {
        return true;
    }
    if (!document_get_text(in->doc, root, key, &text, in->error)) {
        return false;
    }
    size_t size = BASE64_DECODE_LENGTH(strlen(text));
    uint8_t *bytes = sw_buffer_extend(&in->report->screenshot, size);
    struct base64_decode_ctx decoder;
    base64_decode_init(&decoder);
    if (bytes == NULL || !base64_decode_update(&decoder, &size, bytes, strlen(text), text) ||
        !base64_decode_final(&decoder)) {
        return document_fail(in->doc, root, in->error, "\"%s\" is not base64", key);
    }
    sw_buffer_truncate(&in->report->screenshot, size);
    return true;
}

static bool check_kind(const reader *in, const json_t *root)
{
    const char *kind = json_string_value(json_object_get(root, "kind"));
    if (kind == NULL || strcmp(kind, "load") != 0) {
        return document_fail(in->doc, root, in->error,
                             "not a load report: its \"kind\" must be \"load\"");
    }
    return document_check_format(in->doc, NEWEST_FORMAT, in->error) &&
           document_require(in->doc, root, "actions", in->error);
}

static bool read_counts(const reader *in, const json_t *root)
{
    load_report *report = in->report;
    action_counts *actions = &report->actions;
    if (!read_group(in, root, "clients", client_fields, &report->clients) ||
        !read_group(in, root, "actions", action_fields, actions) ||
        !read_group(in, root, "traffic", traffic_fields, &report->traffic) ||
        !read_group(in, root, "vm", vm_fields, &report->vm) || !read_errors(in, root)) {
        return false;
    }
    if (actions->unsent == 0 && actions->planned > actions->sent) {
        actions->unsent = actions->planned - actions->sent;
    }
    return true;
}

static bool read_report(const reader *in, const json_t *root)
{
    load_report *report = in->report;
    return check_kind(in, root) && read_fields(in, root, report_fields, report) &&
           read_counts(in, root) &&
           read_group(in, root, "generator", generator_fields, &report->generator) &&
           read_group(in, root, "histograms", report_histogram_fields, report) &&
           read_stated_latency(in, root) &&
           read_items(in, root, "steps", LOAD_MAX_STEPS, read_step) &&
           read_items(in, root, "thresholds", LOAD_MAX_SENTENCES, read_threshold) &&
           read_items(in, root, "exceptions", LOAD_MAX_EXCEPTION_SITES, read_exception) &&
           read_group(in, root, "search", search_fields, &report->search) &&
           read_items(in, member(root, "search"), "trials", LOAD_MAX_SENTENCES, read_trial) &&
           read_series(in, root) && read_screenshot(in, root);
}

bool load_json_read(load_report *report, const document *doc, sw_error *error)
{
    if (!read_report(&(reader){doc, report, error}, doc->root)) {
        load_report_free(report);
        return false;
    }
    return true;
}

bool load_json_parse(load_report *report, const void *bytes, size_t size, sw_error *error)
{
    document doc;
    if (!document_parse(&doc, "report", bytes, size, error)) {
        return false;
    }
    bool valid = load_json_read(report, &doc, error);
    document_free(&doc);
    return valid;
}
