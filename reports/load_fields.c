#include "reports/load_fields.h"

#include <stdlib.h>

#define FIELD_AS(key, type, owner, member)                                                         \
    {                                                                                              \
        key, FIELD_##type, offsetof(owner, member)                                                 \
    }
#define FIELD(type, owner, member) FIELD_AS(#member, type, owner, member)

const load_field action_fields[] = {
    FIELD(COUNT, action_counts, planned),
    FIELD(COUNT, action_counts, sent),
    FIELD(COUNT, action_counts, answered),
    FIELD(COUNT, action_counts, timed_out),
    FIELD(COUNT, action_counts, lost),
    FIELD(COUNT, action_counts, unsent),
    {0},
};

const load_field traffic_fields[] = {
    FIELD(COUNT, traffic_counts, packets_sent),
    FIELD(COUNT, traffic_counts, packets_received),
    FIELD(COUNT, traffic_counts, bytes_sent),
    FIELD(COUNT, traffic_counts, bytes_received),
    {0},
};

const load_field client_fields[] = {
    FIELD(COUNT, client_counts, asked),
    FIELD(COUNT, client_counts, peak),
    FIELD(COUNT, client_counts, sessions),
    FIELD(COUNT, client_counts, finished),
    FIELD(COUNT, client_counts, failed),
    FIELD(COUNT, client_counts, dropped),
    FIELD(COUNT, client_counts, connections),
    FIELD(COUNT, client_counts, redirects),
    {0},
};

const load_field vm_fields[] = {
    FIELD(COUNT, vm_counts, opcodes),
    FIELD(COUNT, vm_counts, frames),
    FIELD(COUNT, vm_counts, frames_late),
    FIELD(COUNT, vm_counts, exceptions),
    FIELD(COUNT, vm_counts, cache_hits),
    FIELD(COUNT, vm_counts, cache_misses),
    {0},
};

const load_field report_fields[] = {
    FIELD(FLAG, load_report, passed),
    FIELD(FLAG, load_report, partial),
    FIELD(TEXT_LIST, load_report, reasons),
    FIELD(TEXT_LIST, load_report, notes),
    FIELD(TEXT_LIST, load_report, warnings),
    FIELD(TEXT_LIST, load_report, missing),
    FIELD(TEXT, load_report, aborted),
    FIELD(TEXT, load_report, version),
    FIELD(TEXT, load_report, target),
    FIELD(TEXT, load_report, scenario),
    FIELD_AS("plan_digest", TEXT, load_report, digest),
    FIELD(COUNT, load_report, seed),
    FIELD(COUNT, load_report, shard),
    FIELD(COUNT, load_report, shard_count),
    FIELD_AS("started_us", COUNT, load_report, started),
    FIELD_AS("timeout_us", COUNT, load_report, timeout),
    FIELD(REAL, load_report, ramp_s),
    FIELD(REAL, load_report, duration_s),
    FIELD(REAL, load_report, active_s),
    FIELD(REAL, load_report, rate_asked),
    FIELD(FLAG, load_report, rate_max),
    FIELD(COUNT, load_report, inputs),
    FIELD_AS("packets_unasked", COUNT, load_report, unasked),
    {0},
};

const load_field report_histogram_fields[] = {
    FIELD(HISTOGRAM, load_report, latency),
    FIELD(HISTOGRAM, load_report, send_latency),
    FIELD(HISTOGRAM, load_report, connect),
    FIELD(HISTOGRAM, load_report, first_packet),
    FIELD(HISTOGRAM, load_report, ready),
    FIELD_AS("lag", HISTOGRAM, load_report, generator.lag),
    {0},
};

const load_field step_histogram_fields[] = {
    FIELD(HISTOGRAM, step_result, latency),
    FIELD(HISTOGRAM, step_result, send_latency),
    {0},
};

const load_field summary_fields[] = {
    FIELD(REAL, latency_summary, min),
    FIELD(REAL, latency_summary, mean),
    FIELD(REAL, latency_summary, p50),
    FIELD(REAL, latency_summary, p90),
    FIELD(REAL, latency_summary, p95),
    FIELD(REAL, latency_summary, p99),
    FIELD(REAL, latency_summary, p999),
    FIELD(REAL, latency_summary, max),
    {0},
};

const load_field interval_fields[] = {
    FIELD(COUNT, load_interval, clients),
    FIELD(COUNT, load_interval, errors),
    FIELD_AS("histogram", HISTOGRAM, load_interval, latency),
    {0},
};

const load_field threshold_fields[] = {
    FIELD_AS("threshold", TEXT, threshold_result, text),
    FIELD(TEXT, threshold_result, seen),
    FIELD(FLAG, threshold_result, passed),
    {0},
};

const load_field generator_fields[] = {
    FIELD(FLAG, generator_watch, saturated),
    FIELD(TEXT, generator_watch, reason),
    FIELD(COUNT, generator_watch, workers),
    FIELD(REAL, generator_watch, cpu_s),
    FIELD(REAL, generator_watch, busiest),
    FIELD(COUNT, generator_watch, rss_bytes),
    {0},
};

const load_field trial_fields[] = {
    FIELD(REAL, search_trial, load),
    FIELD(FLAG, search_trial, passed),
    FIELD(FLAG, search_trial, saturated),
    FIELD(REAL, search_trial, rate),
    FIELD(REAL, search_trial, p99_ms),
    FIELD(TEXT, search_trial, reason),
    {0},
};

const load_field search_fields[] = {
    FIELD(TEXT, search_result, varied),
    FIELD(REAL, search_result, best),
    FIELD(TEXT, search_result, conclusion),
    {0},
};

void load_fields_add(const load_field *fields, void *sum, const void *more)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        if (field->type == FIELD_COUNT) {
            uint64_t *count = load_field_in(field, sum);
            *count = count_add(*count, *(const uint64_t *)load_field_of(field, more));
        } else if (field->type == FIELD_HISTOGRAM) {
            histogram_merge(load_field_in(field, sum), load_field_of(field, more));
        }
    }
}

void load_fields_free(const load_field *fields, void *object)
{
    for (const load_field *field = fields; field->key != NULL; field++) {
        void *member = load_field_in(field, object);
        if (field->type == FIELD_TEXT) {
            free(*(char **)member);
        } else if (field->type == FIELD_TEXT_LIST) {
            string_list_free(member);
        } else if (field->type == FIELD_HISTOGRAM) {
            histogram_free(member);
        }
    }
}
