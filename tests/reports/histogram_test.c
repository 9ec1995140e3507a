#include "reports/histogram.h"
#include "support/random.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

enum { SAMPLES = 10000 };

/* As likely to be a few microseconds as a few days. */
static uint64_t any_time(uint64_t *random)
{
    unsigned shift = 22 + random_below(random, 42);
    return random_next(random) >> shift;
}

static int compare(const void *a, const void *b)
{
    uint64_t left = *(const uint64_t *)a;
    uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

static void assert_same(const histogram *a, const histogram *b)
{
    ck_assert(a->count == b->count && a->min == b->min && a->max == b->max);
    ck_assert_double_eq_tol(a->sum, b->sum, a->sum * 1e-12);
    ck_assert(a->first == b->first && a->size == b->size);
    ck_assert(memcmp(a->counts, b->counts, a->size * sizeof *a->counts) == 0);
}

START_TEST(percentiles_never_read_low_and_keep_their_digits)
{
    static uint64_t sorted[SAMPLES];
    histogram times = {.coarse = _i};
    uint64_t random = 1;
    for (int i = 0; i < SAMPLES; i++) {
        sorted[i] = any_time(&random);
        histogram_record(&times, sorted[i]);
    }
    qsort(sorted, SAMPLES, sizeof *sorted, compare);
    for (int tenths = 1; tenths <= 1000; tenths += 3) {
        uint64_t truth = sorted[tenths * (SAMPLES / 1000) - 1];
        uint64_t read = histogram_percentile(&times, tenths / 10.0);
        ck_assert_uint_ge(read, truth);
        ck_assert_uint_le(read, truth + truth / (times.coarse ? 32 : 1000));
    }
    ck_assert_uint_eq(histogram_percentile(&times, 0), sorted[0]);
    ck_assert_uint_eq(histogram_percentile(&times, 100), sorted[SAMPLES - 1]);
    histogram_free(&times);
}
END_TEST

START_TEST(a_percentile_takes_the_sample_at_its_rank)
{
    histogram times = {0};
    for (uint64_t time = 1; time <= 1000; time++) {
        histogram_record(&times, time);
    }
    ck_assert_uint_eq(histogram_percentile(&times, 50), 500);
    ck_assert_uint_eq(histogram_percentile(&times, 99.9), 999);
    ck_assert_uint_eq(histogram_percentile(&times, 99.91), 1000);
    ck_assert_double_eq(histogram_mean(&times), 500.5);
    histogram_free(&times);
}
END_TEST

START_TEST(merged_parts_equal_the_whole)
{
    histogram whole = {0};
    histogram parts[4] = {0};
    histogram merged = {0};
    uint64_t random = 2;
    for (int i = 0; i < SAMPLES; i++) {
        uint64_t time = any_time(&random);
        histogram_record(&whole, time);
        histogram_record(&parts[time < 5000 ? 2 : i % 2], time);
    }
    for (int i = 0; i < COUNT(parts); i++) {
        histogram_merge(&merged, &parts[i]);
        histogram_free(&parts[i]);
    }
    assert_same(&whole, &merged);
    histogram_free(&whole);
    histogram_free(&merged);
}
END_TEST

START_TEST(size_is_bounded_whatever_is_recorded)
{
    histogram times = {0};
    histogram_record_many(&times, 0, INT64_MAX);
    histogram_record(&times, UINT64_MAX);
    ck_assert_uint_eq(times.max, HISTOGRAM_MAX);
    ck_assert_uint_eq(times.count, INT64_MAX);
    ck_assert_uint_eq(times.size * sizeof *times.counts, 264 << 10);
    histogram_free(&times);
}
END_TEST

START_TEST(json_loses_nothing)
{
    histogram times = {.coarse = _i};
    histogram copy = {.coarse = _i};
    uint64_t random = 3;
    for (int i = 0; i < SAMPLES; i++) {
        histogram_record(&times, any_time(&random));
    }
    json_t *json = histogram_to_json(&times);
    ck_assert(histogram_from_json(&copy, json, NULL));
    assert_same(&times, &copy);
    json_decref(json);
    histogram_free(&times);
    histogram_free(&copy);
}
END_TEST

static const char *const bad_buckets[] = {"",        "5:3",         "5:1 4:1", "4:1 5:2",
                                          "5:1 5:2", "5:1 0:1 4:1", "5:0 4:3", "5:1 4:-2",
                                          "5:1,4:2", "5:1 4:2x",    "5",       "5:1 4294967300:2"};

START_TEST(buckets_that_disagree_with_the_totals_are_refused)
{
    const char *form = "{si si si si ss}";
    json_t *json =
        json_pack(form, "count", 3, "min_us", 5, "max_us", 9, "sum_us", 23, "buckets", "5:1 4:2");
    histogram times = {0};
    ck_assert(histogram_from_json(&times, json, NULL));
    histogram_free(&times);
    json_object_set_new(json, "buckets", json_string(bad_buckets[_i]));
    ck_assert(!histogram_from_json(&times, json, NULL));
    ck_assert_ptr_null(times.counts);
    json_decref(json);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, percentiles_never_read_low_and_keep_their_digits, 0, 2);
    tcase_add_test(tests, a_percentile_takes_the_sample_at_its_rank);
    tcase_add_test(tests, merged_parts_equal_the_whole);
    tcase_add_test(tests, size_is_bounded_whatever_is_recorded);
    tcase_add_loop_test(tests, json_loses_nothing, 0, 2);
    tcase_add_loop_test(tests, buckets_that_disagree_with_the_totals_are_refused, 0,
                        COUNT(bad_buckets));
}
