#include "support/calendar.h"

#include "support/clock.h"
#include "tests/kit/kit.h"

#define NEW_YEAR (UINT64_C(1767225600) * SECOND)

static const struct {
    const char *text;
    uint64_t time;
} good[] = {
    {"1767225600", NEW_YEAR},
    {"1767225600.2500009", NEW_YEAR + 250 * MILLISECOND},
    {"2026-01-01T00:00:00Z", NEW_YEAR},
    {"2026-01-01 00:00:01.5+00:00", NEW_YEAR + 1500 * MILLISECOND},
    {"2026-01-01T05:30:00+05:30", NEW_YEAR},
    {"2025-12-31T16:00:00-0800", NEW_YEAR},
};

static const char *const bad[] = {
    "",
    "-1",
    "1e9",
    "12.",
    "99999999999999999999",
    "2026-01-01",
    "2026-01-01T00:00:00",
    "2026-02-30T00:00:00Z",
    "2026-01-01T00:00:00Zx",
    "1969-12-31T00:00:00Z",
};

START_TEST(reads_a_time)
{
    uint64_t time = 0;
    ck_assert(calendar_parse(good[_i].text, &time, NULL));
    ck_assert_uint_eq(time, good[_i].time);
}
END_TEST

START_TEST(refuses_what_is_not_one)
{
    uint64_t time = 0;
    sw_error error;
    ck_assert(!calendar_parse(bad[_i], &time, &error));
    assert_contains(error.message, "is not a time");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_a_time, 0, COUNT(good));
    tcase_add_loop_test(tests, refuses_what_is_not_one, 0, COUNT(bad));
}
