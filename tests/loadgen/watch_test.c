#include "loadgen/engine/watch.h"

#include "support/clock.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

#define BEAT (10 * MILLISECOND)

/* A run of 10 s, in which `count` beats were late by `lag`. */
static const struct {
    uint64_t lag, count;
    watch totals;
    const char *reason; /* NULL if it kept up */
} runs[] = {
    {10 * MILLISECOND, 400, {0}, NULL},
    {120 * MILLISECOND, 5, {0}, NULL},
    {300 * MILLISECOND, 1, {0}, "0.30 s behind"},
    {40 * MILLISECOND, 100, {0}, "late for 50%"},
    {0, 0, {.after = {.frames = 950, .frames_missed = 50}}, NULL},
    {0, 0, {.after = {.frames = 800, .frames_missed = 200}}, "20% of its clients' frames"},
    {0,
     0,
     {.before = {.frames_missed = 200}, .after = {.frames = 800, .frames_missed = 200}},
     NULL},
    {0, 0, {.active = 10 * SECOND, .after = {.cpu = 10 * SECOND}}, NULL},
    {0, 0, {.active = 10 * SECOND, .after = {.cpu = 10 * SECOND}, .flat_out = true}, "of a core"},
    {0, 0, {.active = 10 * SECOND, .after = {.cpu = 5 * SECOND}, .flat_out = true}, NULL},
    {0, 0, {.overflowed = true}, "could not start"},
    {0, 0, {.out_of_memory = true}, "memory"},
};

START_TEST(only_a_real_shortfall_is_saturation)
{
    watch own = runs[_i].totals;
    generator_watch result = {0};
    for (uint64_t beat = 0; own.watched < 10 * SECOND; beat++) {
        uint64_t lag = beat < runs[_i].count ? runs[_i].lag : 0;
        watch_note_lag(&own, lag);
        watch_beat(&own, BEAT + lag, &result);
    }
    watch_judge(&own, &result);
    ck_assert_int_eq(result.saturated, runs[_i].reason != NULL);
    if (runs[_i].reason != NULL) {
        assert_contains(result.reason, runs[_i].reason);
    }
    free(result.reason);
    histogram_free(&result.lag);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_a_real_shortfall_is_saturation, 0, COUNT(runs));
}
