#include "support/clock.h"
#include "tests/kit/kit.h"

static const struct {
    const char *text;
    uint64_t microseconds;
} durations[] = {{"0", 0},          {"250us", 250},         {"0.1ms", 100},
                 {"1.5s", 1500000}, {"1m30s", 90 * SECOND}, {"720h", MAX_DURATION}};

START_TEST(durations_are_read_exactly)
{
    uint64_t duration = 1;
    ck_assert(duration_parse(durations[_i].text, &duration, NULL));
    ck_assert_uint_eq(duration, durations[_i].microseconds);
}
END_TEST

static const char *const faults[] = {"",     "10",    "s",     "-1s", "1e3s",
                                     "0x1s", "1..2s", "5days", "721h"};

START_TEST(anything_else_is_refused_and_quoted)
{
    uint64_t duration;
    sw_error error;
    ck_assert(!duration_parse(faults[_i], &duration, &error));
    assert_contains(error.message, faults[_i]);
}
END_TEST

START_TEST(the_wall_clock_counts_microseconds_since_1970)
{
    time_t before = time(NULL);
    uint64_t now = clock_wall() / SECOND;
    ck_assert(now >= (uint64_t)before && now <= (uint64_t)time(NULL) + 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, durations_are_read_exactly, 0, COUNT(durations));
    tcase_add_loop_test(tests, anything_else_is_refused_and_quoted, 0, COUNT(faults));
    tcase_add_test(tests, the_wall_clock_counts_microseconds_since_1970);
}
