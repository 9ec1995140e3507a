#include "reports/figure.h"
#include "tests/kit/kit.h"

#include <math.h>

static const struct {
    figure (*format)(double);
    double value;
    const char *text;
} cases[] = {
    {figure_number, 0, "0"},
    {figure_number, 0.01234, "0.0123"},
    {figure_number, 99.96, "100"},
    {figure_number, 1234567.8, "1,234,568"},
    {figure_number, -1500, "-1,500"},
    {figure_number, 1e300, "1e+300"},
    {figure_number, NAN, "-"},
    {figure_milliseconds, 0.4, "0.4 ms"},
    {figure_milliseconds, 999.4, "999 ms"},
    {figure_milliseconds, 999.6, "1 s"},
    {figure_milliseconds, 12345, "12.3 s"},
    {figure_milliseconds, NAN, "-"},
    {figure_seconds, 59, "59 s"},
    {figure_seconds, 119.7, "2m"},
    {figure_seconds, 303, "5m 03s"},
    {figure_seconds, 7500, "2h 05m"},
    {figure_bytes, 1023, "1,023 B"},
    {figure_bytes, 1572864, "1.5 MiB"},
};

START_TEST(a_number_reads_as_people_write_it)
{
    figure seen = cases[_i].format(cases[_i].value);
    ck_assert_str_eq(seen.text, cases[_i].text);
}
END_TEST

START_TEST(counts_are_exact)
{
    figure seen[] = {figure_count(1002003), figure_count(UINT64_MAX)};
    ck_assert_str_eq(seen[0].text, "1,002,003");
    ck_assert_str_eq(seen[1].text, "18,446,744,073,709,551,615");
}
END_TEST

START_TEST(only_the_whole_reads_as_a_hundred_percent)
{
    figure seen[] = {figure_share(99999, 100000), figure_share(7, 7), figure_share(0, 0)};
    ck_assert_str_eq(seen[0].text, ">99.9%");
    ck_assert_str_eq(seen[1].text, "100%");
    ck_assert_str_eq(seen[2].text, "-");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_number_reads_as_people_write_it, 0, COUNT(cases));
    tcase_add_test(tests, counts_are_exact);
    tcase_add_test(tests, only_the_whole_reads_as_a_hundred_percent);
}
