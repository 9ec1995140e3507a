/* A distribution of times in microseconds. The buckets are fixed, so merging is exact and the size
 * is bounded (264 KiB, or 10 KiB if coarse); only the span of buckets in use is allocated. A zeroed
 * one is empty and keeps three significant digits. */
#ifndef REPORTS_HISTOGRAM_H
#define REPORTS_HISTOGRAM_H

#include "core/error.h"

#include <jansson.h>
#include <stdint.h>

/* About 50 days. A longer time counts as this. */
#define HISTOGRAM_MAX ((UINT64_C(1) << 42) - 1)

/* Counts stop at the largest number that JSON holds, so that no stored report can wrap them. */
static inline uint64_t count_add(uint64_t a, uint64_t b)
{
    return b > INT64_MAX - a ? INT64_MAX : a + b;
}

typedef struct {
    uint64_t count;
    uint64_t min; /* exact, as is max; 0 while empty */
    uint64_t max;
    double sum;
    bool coarse; /* buckets 1/32 of their value wide, not 1/1024; set it while empty */
    uint32_t first;
    uint32_t size;
    uint64_t *counts; /* of `size` buckets, from number `first` */
} histogram;

typedef struct {
    uint64_t low;
    uint64_t high; /* inclusive */
    uint64_t count;
} histogram_bucket;

/* Leaves it empty, and as coarse as it was. */
void histogram_free(histogram *self);

void histogram_record(histogram *self, uint64_t value);
void histogram_record_many(histogram *self, uint64_t value, uint64_t count);

/* Both must be equally coarse. */
void histogram_merge(histogram *self, const histogram *other);

/* The time that `percent` (0 to 100) of the samples do not exceed. It is the top of a bucket, so it
 * never reads low, and is at most `max`. Both give 0 while empty. */
uint64_t histogram_percentile(const histogram *self, double percent);
double histogram_mean(const histogram *self);

/* Gives each bucket that has samples, in rising order. Start with `*cursor` at 0. */
bool histogram_next(const histogram *self, uint32_t *cursor, histogram_bucket *bucket);

/* The lossless JSON form. Reading checks that it is consistent, and fills an empty histogram whose
 * `coarse` is already set. */
json_t *histogram_to_json(const histogram *self);
bool histogram_from_json(histogram *self, const json_t *json, sw_error *error);

#endif
