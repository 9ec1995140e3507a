/* What the demo server counts, so that a load report can be checked against the other end. */
#ifndef HARNESS_DEMO_COUNTS_H
#define HARNESS_DEMO_COUNTS_H

#include "core/buffer.h"

#include <jansson.h>

/* Why the server itself ended a connection. */
typedef enum {
    DEMO_DROP_NOT_SWIMMER,
    DEMO_DROP_MALFORMED,
    DEMO_DROP_SILENT,
    DEMO_DROP_TOO_SMALL,
    DEMO_DROP_EXCEPTION,
    DEMO_DROP_SLOW_READER,
    DEMO_DROP_NO_MEMORY,
    DEMO_DROP_COUNT,
    DEMO_KEEP = DEMO_DROP_COUNT
} demo_drop;

typedef enum {
    DEMO_CONNECTIONS,
    DEMO_PLAYERS_READY, /* set-ups that were completed */
    DEMO_KEYS_ANSWERED,
    DEMO_CLICKS_ANSWERED,
    DEMO_LOGINS,
    DEMO_MOVES,
    DEMO_CACHE_HITS,
    DEMO_CACHE_MISSES,
    DEMO_PACKETS_RECEIVED,
    DEMO_PACKETS_SENT,
    DEMO_BYTES_RECEIVED,
    DEMO_BYTES_SENT,
    DEMO_ACCEPTS_PUT_OFF, /* times that a worker had no descriptor for a waiting connection */
    DEMO_COUNTER_COUNT
} demo_counter;

typedef struct {
    uint64_t of[DEMO_COUNTER_COUNT];
    uint64_t drops[DEMO_DROP_COUNT];
} demo_counts;

void demo_counts_add(demo_counts *total, const demo_counts *part);

/* Appends a line for each counter, and one for each kind of drop that happened. */
void demo_counts_print(const demo_counts *counts, sw_buffer *out);

/* Sets a member of `object` for each counter, and "drops". */
void demo_counts_to_json(const demo_counts *counts, json_t *object);

#endif
