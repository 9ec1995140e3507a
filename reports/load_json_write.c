#include "reports/json_bytes.h"
#include "reports/load_fields.h"
#include "reports/load_json.h"
#include "support/alloc.h"

#include <math.h>
#include <nettle/base64.h>
#include <stdlib.h>

enum { FORMAT = 1, PROGRESS_INTERVALS = 16, REAL_DIGITS = 15 };

static void set_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count_add(0, count)));
}

static json_t *text_list_json(const string_list *texts)
{
    json_t *list = json_array();
    for (size_t i = 0; i < texts->count && i < LOAD_MAX_SENTENCES; i++) {
        json_array_append_new(list, json_bytes_encode(texts->items[i]));
    }
    return list;
}

/* No real member is negative, but to say that it has no value. */
static json_t *real_json(double value)
{
    return isfinite(value) && value >= 0 ? json_real(value) : json_null();
}

static json_t *field_json(field_type type, const void *value)
{
    switch (type) {
    case FIELD_COUNT:
        return json_integer((json_int_t)count_add(0, *(const uint64_t *)value));
    case FIELD_REAL:
        return real_json(*(const double *)value);
    case FIELD_FLAG:
        return json_boolean(*(const bool *)value);
    case FIELD_TEXT:
        return json_bytes_encode(*(char *const *)value);
    case FIELD_TEXT_LIST:
        return text_list_json(value);
    case FIELD_HISTOGRAM:
        return ((const histogram *)value)->count > 0 ? histogram_to_json(value) : json_null();
    }
    return NULL;
}

static json_t *add_fields(json_t *object, const load_field *fields, const void *source)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        json_object_set_new(object, field->key,
                            field_json(field->type, load_field_of(field, source)));
    }
    return object;
}

/* Returns the group, which `object` owns. */
static json_t *set_group(json_t *object, const char *key, const load_field *fields,
                         const void *source)
{
    json_t *group = add_fields(json_object(), fields, source);
    json_object_set_new(object, key, group);
    return group;
}

static json_t *set_list(json_t *object, const char *key)
{
    json_t *list = json_array();
    json_object_set_new(object, key, list);
    return list;
}

static void set_summary(json_t *object, const char *key, latency_summary summary)
{
    if (summary.present) {
        set_group(object, key, summary_fields, &summary);
    } else {
        json_object_set_new(object, key, json_null());
    }
}

static void set_answer_times(json_t *object, const char *key, const action_counts *actions,
                             const histogram *times)
{
    set_summary(object, key,
                actions->answered > 0 ? latency_summarize(times) : (latency_summary){0});
}

static void add_totals(json_t *root, const load_report *report)
{
    json_t *clients = set_group(root, "clients", client_fields, &report->clients);
    set_count(clients, "connected", report->series.connected);
    set_group(root, "actions", action_fields, &report->actions);
    json_object_set_new(root, "rate_achieved", real_json(load_report_rate(report)));
    set_summary(root, "latency_ms", load_report_latency(report));
    set_answer_times(root, "send_latency_ms", &report->actions, &report->send_latency);
    set_summary(root, "connect_ms", latency_summarize(&report->connect));
    set_summary(root, "first_packet_ms", latency_summarize(&report->first_packet));
    set_summary(root, "ready_ms", latency_summarize(&report->ready));
    json_t *errors = json_object();
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        set_count(errors, load_error_text(cause), report->errors[cause]);
    }
    json_object_set_new(root, "errors", errors);
    set_group(root, "traffic", traffic_fields, &report->traffic);
    set_group(root, "vm", vm_fields, &report->vm);
    json_t *generator = set_group(root, "generator", generator_fields, &report->generator);
    set_summary(generator, "lag_ms", latency_summarize(&report->generator.lag));
}

static void add_exceptions(json_t *root, const load_report *report)
{
    json_t *list = set_list(root, "exceptions");
    for (size_t i = 0; i < report->exception_count; i++) {
        const exception_site *site = &report->exceptions[i];
        json_t *item = json_pack("{ss ss?}", "kind", sw_name_text(site->kind), "native",
                                 site->native != SW_NO_NAME ? sw_name_text(site->native) : NULL);
        set_count(item, "pc", site->pc);
        set_count(item, "address", site->address);
        set_count(item, "count", site->count);
        json_array_append_new(list, item);
    }
}

static void add_steps(json_t *root, const load_report *report)
{
    json_t *list = set_list(root, "steps");
    for (size_t i = 0; i < report->step_count; i++) {
        const step_result *step = &report->steps[i];
        json_t *item = json_pack("{so}", "name", json_bytes_encode(step->name));
        set_group(item, "actions", action_fields, &step->actions);
        set_summary(item, "latency_ms", step_result_latency(step));
        set_answer_times(item, "send_latency_ms", &step->actions, &step->send_latency);
        set_group(item, "histograms", step_histogram_fields, step);
        json_array_append_new(list, item);
    }
}

static void add_verdicts(json_t *root, const load_report *report)
{
    json_t *list = set_list(root, "thresholds");
    for (size_t i = 0; i < report->threshold_count; i++) {
        json_array_append_new(list,
                              add_fields(json_object(), threshold_fields, &report->thresholds[i]));
    }
    if (report->search.trial_count == 0) {
        return;
    }
    list = set_list(set_group(root, "search", search_fields, &report->search), "trials");
    for (size_t i = 0; i < report->search.trial_count; i++) {
        json_array_append_new(list,
                              add_fields(json_object(), trial_fields, &report->search.trials[i]));
    }
}

static void add_series(json_t *root, const load_series *series, size_t most)
{
    set_count(root, "interval_s", UINT64_C(1) << series->doublings);
    json_t *list = set_list(root, "series");
    for (size_t i = series->count > most ? series->count - most : 0; i < series->count; i++) {
        const load_interval *interval = &series->intervals[i];
        json_t *item = json_object();
        set_count(item, "t", (uint64_t)i << series->doublings);
        add_fields(item, action_fields, &interval->actions);
        add_fields(item, traffic_fields, &interval->traffic);
        set_summary(item, "latency_ms", latency_summarize(&interval->latency));
        json_array_append_new(list, add_fields(item, interval_fields, interval));
    }
}

static void add_screenshot(json_t *root, const sw_buffer *png)
{
    if (png->size == 0) {
        return;
    }
    char *text = alloc_array(BASE64_ENCODE_RAW_LENGTH(png->size) + 1, 1);
    base64_encode_raw(text, png->size, png->data);
    json_object_set_new(root, "screenshot_png", json_string(text));
    free(text);
}

static json_t *report_json(const load_report *report, size_t intervals)
{
    json_t *root = json_pack("{si ss}", "format", FORMAT, "kind", "load");
    add_fields(root, report_fields, report);
    add_totals(root, report);
    add_verdicts(root, report);
    add_exceptions(root, report);
    add_steps(root, report);
    set_group(root, "histograms", report_histogram_fields, report);
    add_series(root, &report->series, intervals);
    return root;
}

static int append(const char *text, size_t size, void *out)
{
    sw_buffer_append(out, text, size);
    return 0;
}

static void dump_and_free(json_t *root, size_t layout, sw_buffer *out)
{
    out->failed |=
        json_dump_callback(root, append, out, layout | JSON_REAL_PRECISION(REAL_DIGITS)) != 0;
    sw_buffer_puts(out, "\n");
    json_decref(root);
}

void load_json_write(const load_report *report, sw_buffer *out)
{
    json_t *root = report_json(report, LOAD_MAX_INTERVALS);
    add_screenshot(root, &report->screenshot);
    dump_and_free(root, JSON_INDENT(2), out);
}

void load_json_write_progress(const load_report *report, sw_buffer *out)
{
    dump_and_free(report_json(report, PROGRESS_INTERVALS), JSON_COMPACT, out);
}
