#include "reports/prometheus.h"

#include "core/text.h"
#include "reports/figure.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void write_family(sw_buffer *out, const char *name, const char *type, const char *help)
{
    sw_buffer_printf(out, "# HELP swimtest_%s %s\n# TYPE swimtest_%s %s\n", name, help, name, type);
}

static void write_counter(sw_buffer *out, const char *name, uint64_t value, const char *help)
{
    write_family(out, name, "counter", help);
    sw_buffer_printf(out, "swimtest_%s %" PRIu64 "\n", name, value);
}

static void write_real(sw_buffer *out, const char *name, const char *type, double value,
                       const char *help)
{
    write_family(out, name, type, help);
    sw_buffer_printf(out, "swimtest_%s %.15g\n", name, value);
}

/* `step="NAME"` and a comma, on the heap. */
static char *step_label(const step_result *step)
{
    const char *name = text_or(step->name, "");
    sw_buffer safe = {0};
    sw_buffer label = {0};
    sw_text_escape(name, strlen(name), &safe);
    sw_buffer_puts(&label, "step=\"");
    for (const char *at = sw_buffer_text(&safe); *at != '\0'; at++) {
        sw_buffer_printf(&label, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    }
    sw_buffer_puts(&label, "\",");
    sw_buffer_free(&safe);
    return alloc_take(&label);
}

/* A bucket of ours that lies across a bound counts above it, so no time reads low. */
static void write_buckets(sw_buffer *out, const char *name, const char *labels,
                          const histogram *times)
{
    static const uint64_t bounds[] = {100,     250,     500,     1000,     2500,    5000,
                                      10000,   25000,   50000,   100000,   250000,  500000,
                                      1000000, 2500000, 5000000, 10000000, 30000000};
    uint32_t cursor = 0;
    uint64_t below = 0;
    histogram_bucket bucket;
    bool more = histogram_next(times, &cursor, &bucket);
    for (size_t i = 0; i < sizeof bounds / sizeof *bounds; i++) {
        for (; more && bucket.high <= bounds[i]; more = histogram_next(times, &cursor, &bucket)) {
            below += bucket.count;
        }
        sw_buffer_printf(out, "swimtest_%s_bucket{%sle=\"%g\"} %" PRIu64 "\n", name, labels,
                         (double)bounds[i] / SECOND, below);
    }
    sw_buffer_printf(out, "swimtest_%s_bucket{%sle=\"+Inf\"} %" PRIu64 "\n", name, labels,
                     times->count);
    char *set = labels[0] != '\0' ? alloc_printf("{%.*s}", (int)strlen(labels) - 1, labels)
                                  : alloc_text("");
    sw_buffer_printf(out, "swimtest_%s_sum%s %.6f\nswimtest_%s_count%s %" PRIu64 "\n", name, set,
                     times->sum / SECOND, name, set, times->count);
    free(set);
}

static void write_histogram(sw_buffer *out, const char *name, const histogram *times,
                            const char *help)
{
    write_family(out, name, "histogram", help);
    write_buckets(out, name, "", times);
}

static void write_outcomes(sw_buffer *out, const char *name, const char *labels,
                           const action_counts *actions)
{
    const struct {
        const char *name;
        uint64_t count;
    } outcomes[] = {{"answered", actions->answered},
                    {"timed_out", actions->timed_out},
                    {"lost", actions->lost},
                    {"unsent", actions->unsent}};
    for (size_t i = 0; i < sizeof outcomes / sizeof *outcomes; i++) {
        sw_buffer_printf(out, "swimtest_%s{%soutcome=\"%s\"} %" PRIu64 "\n", name, labels,
                         outcomes[i].name, outcomes[i].count);
    }
}

static void write_clients(const load_report *snapshot, sw_buffer *out)
{
    write_real(out, "clients", "gauge", (double)snapshot->series.connected, "Clients connected.");
    write_real(out, "clients_asked", "gauge", (double)snapshot->clients.asked,
               "The most clients that the plan holds at once.");
    write_counter(out, "connections_total", snapshot->clients.connections, "Connections made.");
    write_family(out, "errors_total", "counter", "Connections that failed or ended, by cause.");
    for (load_error cause = 0; cause < LOAD_ERROR_COUNT; cause++) {
        sw_buffer_printf(out, "swimtest_errors_total{cause=\"%s\"} %" PRIu64 "\n",
                         load_error_text(cause), snapshot->errors[cause]);
    }
    write_histogram(out, "connect_seconds", &snapshot->connect, "Time to connect.");
    write_histogram(out, "ready_seconds", &snapshot->ready, "Time until a client is ready.");
}

static void write_actions(const load_report *snapshot, sw_buffer *out)
{
    write_counter(out, "actions_sent_total", snapshot->actions.sent, "Actions sent.");
    write_family(out, "actions_total", "counter", "Actions that have come to an end, by outcome.");
    write_outcomes(out, "actions_total", "", &snapshot->actions);
    write_histogram(out, "latency_seconds", &snapshot->latency,
                    "Latency from the time at which an action was planned.");
    write_histogram(out, "send_latency_seconds", &snapshot->send_latency,
                    "Latency from the time at which an action was sent.");
}

static void write_steps(const load_report *snapshot, sw_buffer *out)
{
    if (snapshot->step_count == 0) {
        return;
    }
    sw_buffer times = {0};
    write_family(out, "step_actions_total", "counter", "A step's actions, by outcome.");
    write_family(&times, "step_latency_seconds", "histogram",
                 "A step's latency from the planned time.");
    for (size_t i = 0; i < snapshot->step_count; i++) {
        char *label = step_label(&snapshot->steps[i]);
        write_outcomes(out, "step_actions_total", label, &snapshot->steps[i].actions);
        write_buckets(&times, "step_latency_seconds", label, &snapshot->steps[i].latency);
        free(label);
    }
    sw_buffer_puts(out, sw_buffer_text(&times));
    sw_buffer_free(&times);
}

static void write_work(const load_report *snapshot, sw_buffer *out)
{
    const traffic_counts *traffic = &snapshot->traffic;
    const vm_counts *vm = &snapshot->vm;
    write_counter(out, "sent_packets_total", traffic->packets_sent, "Packets sent.");
    write_counter(out, "received_packets_total", traffic->packets_received, "Packets received.");
    write_counter(out, "sent_bytes_total", traffic->bytes_sent, "Bytes sent.");
    write_counter(out, "received_bytes_total", traffic->bytes_received, "Bytes received.");
    write_counter(out, "opcodes_total", vm->opcodes, "Opcodes that clients ran.");
    write_counter(out, "frames_total", vm->frames, "Frames in which a client ran code.");
    write_counter(out, "late_frames_total", vm->frames_late, "Frames that ran late.");
    write_counter(out, "exceptions_total", vm->exceptions, "Exceptions on clients.");
    write_counter(out, "cache_hits_total", vm->cache_hits, "Resources that a client had.");
    write_counter(out, "cache_misses_total", vm->cache_misses, "Resources that a client lacked.");
}

static void write_generator(const generator_watch *generator, sw_buffer *out)
{
    write_real(out, "generator_saturated", "gauge", generator->saturated,
               "1 if the generator, not the server, is the limit.");
    write_real(out, "generator_cpu_seconds_total", "counter", generator->cpu_s,
               "CPU time of the generator.");
    write_real(out, "generator_resident_bytes", "gauge", (double)generator->rss_bytes,
               "Memory of the generator.");
    write_histogram(out, "generator_lag_seconds", &generator->lag,
                    "How late the generator's event loop ran.");
}

void prometheus_write(const load_report *snapshot, sw_buffer *out)
{
    write_clients(snapshot, out);
    write_actions(snapshot, out);
    write_steps(snapshot, out);
    write_work(snapshot, out);
    write_generator(&snapshot->generator, out);
}
