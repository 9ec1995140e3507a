#include "reports/load_fields.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <stdlib.h>

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Adds everything but the clients, which add up across parts but not across time. */
static void add_events(load_interval *sum, const load_interval *more)
{
    sum->errors = count_add(sum->errors, more->errors);
    load_fields_add(action_fields, &sum->actions, &more->actions);
    load_fields_add(traffic_fields, &sum->traffic, &more->traffic);
    histogram_merge(&sum->latency, &more->latency);
}

static void double_intervals(load_series *series)
{
    for (size_t i = 0; i < series->count; i += 2) {
        load_interval pair = series->intervals[i];
        if (i + 1 < series->count) {
            load_interval *second = &series->intervals[i + 1];
            pair.clients = larger(pair.clients, second->clients);
            add_events(&pair, second);
            histogram_free(&second->latency);
        }
        series->intervals[i / 2] = pair;
    }
    series->count = (series->count + 1) / 2;
    series->doublings++;
}

static load_interval *interval_number(load_series *series, size_t number, uint64_t clients)
{
    if (series->intervals == NULL) {
        series->intervals = alloc_array(LOAD_MAX_INTERVALS, sizeof *series->intervals);
    }
    while (series->count <= number) {
        series->intervals[series->count++] =
            (load_interval){.clients = clients, .latency.coarse = true};
    }
    return &series->intervals[number];
}

load_interval *load_series_at(load_series *series, uint64_t moment)
{
    uint64_t second = moment / SECOND;
    while (second >> series->doublings >= LOAD_MAX_INTERVALS) {
        double_intervals(series);
    }
    return interval_number(series, (size_t)(second >> series->doublings), series->connected);
}

void load_series_merge(load_series *series, const load_series *other)
{
    while (series->doublings < other->doublings) {
        double_intervals(series);
    }
    size_t group = (size_t)1 << (series->doublings - other->doublings);
    for (size_t start = 0; start < other->count; start += group) {
        load_interval *sum = interval_number(series, start / group, 0);
        uint64_t clients = 0;
        for (size_t i = start; i < start + group && i < other->count; i++) {
            clients = larger(clients, other->intervals[i].clients);
            add_events(sum, &other->intervals[i]);
        }
        sum->clients = count_add(sum->clients, clients);
    }
    series->connected = count_add(series->connected, other->connected);
}

void load_series_truncate(load_series *series, size_t count)
{
    while (series->count > count) {
        histogram_free(&series->intervals[--series->count].latency);
    }
}

void load_series_free(load_series *series)
{
    load_series_truncate(series, 0);
    free(series->intervals);
    *series = (load_series){0};
}
