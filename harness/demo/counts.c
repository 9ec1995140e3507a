#include "harness/demo/counts.h"

#include <inttypes.h>

static const struct {
    const char *key;
    const char *label;
} counters[DEMO_COUNTER_COUNT] = {
    [DEMO_CONNECTIONS] = {"connections", "connections"},
    [DEMO_PLAYERS_READY] = {"players_ready", "players ready"},
    [DEMO_KEYS_ANSWERED] = {"keys_answered", "keys answered"},
    [DEMO_CLICKS_ANSWERED] = {"clicks_answered", "clicks answered"},
    [DEMO_LOGINS] = {"logins", "logins"},
    [DEMO_MOVES] = {"moves", "moves"},
    [DEMO_CACHE_HITS] = {"cache_hits", "cache hits"},
    [DEMO_CACHE_MISSES] = {"cache_misses", "cache misses"},
    [DEMO_PACKETS_RECEIVED] = {"packets_received", "packets received"},
    [DEMO_PACKETS_SENT] = {"packets_sent", "packets sent"},
    [DEMO_BYTES_RECEIVED] = {"bytes_received", "bytes received"},
    [DEMO_BYTES_SENT] = {"bytes_sent", "bytes sent"},
    [DEMO_ACCEPTS_PUT_OFF] = {"accepts_put_off", "accepts put off"},
};

static const char *const drops[DEMO_DROP_COUNT] = {
    [DEMO_DROP_NOT_SWIMMER] = "not a Swimmer client",
    [DEMO_DROP_MALFORMED] = "malformed packet",
    [DEMO_DROP_SILENT] = "sent no features",
    [DEMO_DROP_TOO_SMALL] = "packet limit too small",
    [DEMO_DROP_EXCEPTION] = "exception on the client",
    [DEMO_DROP_SLOW_READER] = "slow reader",
    [DEMO_DROP_NO_MEMORY] = "out of memory",
};

void demo_counts_add(demo_counts *total, const demo_counts *part)
{
    for (size_t i = 0; i < DEMO_COUNTER_COUNT; i++) {
        total->of[i] += part->of[i];
    }
    for (size_t i = 0; i < DEMO_DROP_COUNT; i++) {
        total->drops[i] += part->drops[i];
    }
}

void demo_counts_print(const demo_counts *counts, sw_buffer *out)
{
    for (size_t i = 0; i < DEMO_COUNTER_COUNT; i++) {
        sw_buffer_printf(out, "%12" PRIu64 "  %s\n", counts->of[i], counters[i].label);
    }
    for (size_t i = 0; i < DEMO_DROP_COUNT; i++) {
        if (counts->drops[i] > 0) {
            sw_buffer_printf(out, "%12" PRIu64 "  dropped: %s\n", counts->drops[i], drops[i]);
        }
    }
}

void demo_counts_to_json(const demo_counts *counts, json_t *object)
{
    for (size_t i = 0; i < DEMO_COUNTER_COUNT; i++) {
        json_object_set_new(object, counters[i].key, json_integer((json_int_t)counts->of[i]));
    }
    json_t *by_cause = json_object();
    for (size_t i = 0; i < DEMO_DROP_COUNT; i++) {
        json_object_set_new(by_cause, drops[i], json_integer((json_int_t)counts->drops[i]));
    }
    json_object_set_new(object, "drops", by_cause);
}
