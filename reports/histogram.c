#include "reports/histogram.h"

#include "support/alloc.h"

#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each doubling of the value is cut into 2^bits buckets. Values below 2^(bits + 1) are exact. */
enum { FINE_BITS = 10, COARSE_BITS = 5 };

static unsigned bits_of(const histogram *self)
{
    return self->coarse ? COARSE_BITS : FINE_BITS;
}

static uint32_t bucket_number(const histogram *self, uint64_t value)
{
    unsigned bits = bits_of(self);
    unsigned top_bit = 63 - (unsigned)__builtin_clzll(value | UINT64_C(1) << bits);
    unsigned shift = top_bit - bits;
    return (shift << bits) + (uint32_t)(value >> shift);
}

static histogram_bucket bucket_at(const histogram *self, uint32_t number)
{
    unsigned bits = bits_of(self);
    unsigned shift = number >> bits ? (number >> bits) - 1 : 0;
    uint64_t low = (uint64_t)(number - (shift << bits)) << shift;
    return (histogram_bucket){low, low + (UINT64_C(1) << shift) - 1,
                              self->counts[number - self->first]};
}

/* Widens the allocated span to hold a bucket. It grows by whole doublings, so only a few times. */
static void widen(histogram *self, uint32_t number)
{
    uint32_t stride = 1U << bits_of(self);
    uint32_t first = number - number % stride;
    uint32_t end = first + stride;
    if (self->size > 0) {
        first = first < self->first ? first : self->first;
        end = end > self->first + self->size ? end : self->first + self->size;
    }
    uint64_t *counts = alloc_array(end - first, sizeof *counts);
    if (self->size > 0) {
        memcpy(counts + (self->first - first), self->counts, self->size * sizeof *counts);
    }
    free(self->counts);
    self->counts = counts;
    self->first = first;
    self->size = end - first;
}

static void add_to_bucket(histogram *self, uint32_t number, uint64_t count)
{
    if (number - self->first >= self->size) {
        widen(self, number);
    }
    uint64_t *bucket = &self->counts[number - self->first];
    *bucket = count_add(*bucket, count);
}

static void add_to_totals(histogram *self, uint64_t count, uint64_t min, uint64_t max, double sum)
{
    if (self->count == 0 || min < self->min) {
        self->min = min;
    }
    if (max > self->max) {
        self->max = max;
    }
    self->count = count_add(self->count, count);
    self->sum += sum;
}

void histogram_free(histogram *self)
{
    free(self->counts);
    *self = (histogram){.coarse = self->coarse};
}

void histogram_record(histogram *self, uint64_t value)
{
    histogram_record_many(self, value, 1);
}

void histogram_record_many(histogram *self, uint64_t value, uint64_t count)
{
    if (count == 0) {
        return;
    }
    value = value < HISTOGRAM_MAX ? value : HISTOGRAM_MAX;
    add_to_bucket(self, bucket_number(self, value), count);
    add_to_totals(self, count, value, value, (double)value * (double)count);
}

void histogram_merge(histogram *self, const histogram *other)
{
    if (other->count == 0) {
        return;
    }
    assert(self->coarse == other->coarse);
    for (uint32_t i = 0; i < other->size; i++) {
        if (other->counts[i] > 0) {
            add_to_bucket(self, other->first + i, other->counts[i]);
        }
    }
    add_to_totals(self, other->count, other->min, other->max, other->sum);
}

bool histogram_next(const histogram *self, uint32_t *cursor, histogram_bucket *bucket)
{
    while (*cursor < self->size) {
        uint32_t index = (*cursor)++;
        if (self->counts[index] > 0) {
            *bucket = bucket_at(self, self->first + index);
            return true;
        }
    }
    return false;
}

uint64_t histogram_percentile(const histogram *self, double percent)
{
    /* 99.9% of 1000 is a hair above 999 in binary, which must not round up to the next sample. */
    const double rounding_slack = 1 - 1e-14;
    uint64_t rank = (uint64_t)ceil((double)self->count * percent / 100 * rounding_slack);
    if (rank == 0) {
        return self->min;
    }
    uint64_t seen = 0;
    histogram_bucket bucket;
    for (uint32_t cursor = 0; histogram_next(self, &cursor, &bucket);) {
        seen = count_add(seen, bucket.count);
        if (seen >= rank) {
            return bucket.high < self->max ? bucket.high : self->max;
        }
    }
    return self->max;
}

double histogram_mean(const histogram *self)
{
    return self->count > 0 ? self->sum / (double)self->count : 0;
}

/* "buckets" holds "gap:count" for each bucket with samples, the gap being from the one before. */
json_t *histogram_to_json(const histogram *self)
{
    sw_buffer text = {0};
    uint32_t previous = 0;
    for (uint32_t i = 0; i < self->size; i++) {
        if (self->counts[i] > 0) {
            sw_buffer_printf(&text, "%s%" PRIu32 ":%" PRIu64, text.size > 0 ? " " : "",
                             self->first + i - previous, self->counts[i]);
            previous = self->first + i;
        }
    }
    char *buckets = alloc_take(&text);
    json_t *json = json_pack("{sI sI sI sf ss}", "count", (json_int_t)self->count, "min_us",
                             (json_int_t)self->min, "max_us", (json_int_t)self->max, "sum_us",
                             self->sum, "buckets", buckets);
    free(buckets);
    return json;
}

static bool read_digits(const char **text, char end, uint64_t *number)
{
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    char *rest = NULL;
    *number = strtoull(*text, &rest, 10);
    *text = *rest == '\0' ? rest : rest + 1;
    return *number <= INT64_MAX && (*rest == end || *rest == '\0');
}

/* Whether the buckets rise from that of `min` to that of `max`, and add up to `count`. */
static bool read_buckets(histogram *self, const char *text)
{
    uint64_t lowest = bucket_number(self, self->min);
    uint64_t highest = bucket_number(self, self->max);
    uint64_t number = 0;
    uint64_t total = 0;
    while (*text != '\0') {
        uint64_t gap = 0;
        uint64_t count = 0;
        if (!read_digits(&text, ':', &gap) || !read_digits(&text, ' ', &count) || count == 0) {
            return false;
        }
        number += gap;
        if (number > highest || (total == 0 ? number != lowest : gap == 0)) {
            return false;
        }
        add_to_bucket(self, (uint32_t)number, count);
        total = count_add(total, count);
    }
    return total == self->count && number == highest;
}

bool histogram_from_json(histogram *self, const json_t *json, sw_error *error)
{
    json_int_t count = 0;
    json_int_t min = 0;
    json_int_t max = 0;
    double sum = 0;
    const char *buckets = NULL;
    json_error_t problem;
    if (json_unpack_ex((json_t *)json, &problem, 0, "{sI sI sI sF ss}", "count", &count, "min_us",
                       &min, "max_us", &max, "sum_us", &sum, "buckets", &buckets) != 0) {
        return sw_fail(error, "not a histogram: %s", problem.text);
    }
    if (count < 0 || min < 0 || min > max || (uint64_t)max > HISTOGRAM_MAX || sum < 0 ||
        sum > (double)count * (double)(max + 1)) {
        return sw_fail(error, "the histogram's count, min_us, max_us and sum_us are impossible");
    }
    add_to_totals(self, (uint64_t)count, (uint64_t)min, (uint64_t)max, sum);
    if (!read_buckets(self, buckets)) {
        histogram_free(self);
        return sw_fail(error, "the histogram's buckets do not agree with its count and range");
    }
    return true;
}
