#include "loadgen/search.h"
#include "tests/kit/kit.h"

static const struct {
    uint64_t server, generator; /* the most clients that each can take */
    double best;
    exit_status status;
    const char *conclusion;
} cases[] = {
    {137, 9999, 137, STATUS_PASSED, "is 137 clients; 138 fell short"},
    {10, 9999, 10, STATUS_PASSED, "is 10 clients"},
    {9, 9999, 0, STATUS_FELL_SHORT, "lowest load"},
    {9999, 9999, 1000, STATUS_PASSED, "lies above"},
    {9999, 300, 300, STATUS_CANNOT_RUN, "limit was not found"},
    {200, 300, 200, STATUS_PASSED, "201 fell short"},
};

START_TEST(the_search_finds_the_limit_and_says_whose_it_is)
{
    load_search search;
    load_settings options = LOAD_SETTINGS_UNSET;
    search_init(&search, &(search_settings){VARY_CLIENTS, 10, 1000, 0.001});
    while (search_next(&search, &options)) {
        load_report trial = {.clients.asked = options.clients};
        trial.generator.saturated = options.clients > cases[_i].generator;
        trial.passed = !trial.generator.saturated && options.clients <= cases[_i].server;
        exit_status failure = trial.generator.saturated ? STATUS_CANNOT_RUN : STATUS_FELL_SHORT;
        search_record(&search, &trial, trial.passed ? STATUS_PASSED : failure);
    }
    load_report report = {0};
    ck_assert_int_eq(search_finish(&search, &report), cases[_i].status);
    ck_assert_double_eq(report.search.best, cases[_i].best);
    ck_assert_uint_eq(report.clients.asked, cases[_i].best > 0 ? cases[_i].best : 10);
    ck_assert(report.passed == (cases[_i].status == STATUS_PASSED));
    ck_assert_uint_le(report.search.trial_count, 14);
    assert_contains(report.search.conclusion, cases[_i].conclusion);
    load_report_free(&report);
}
END_TEST

START_TEST(an_interrupted_search_keeps_its_best_trial)
{
    load_search search;
    load_settings options = LOAD_SETTINGS_UNSET;
    search_init(&search, &(search_settings){VARY_RATE, 2.5, 1000, 0.1});
    ck_assert(search_next(&search, &options));
    search_record(&search, &(load_report){.passed = true, .rate_asked = options.rate},
                  STATUS_PASSED);
    ck_assert(search_next(&search, &options));
    ck_assert_double_eq(options.rate, 5);
    search_record(&search, &(load_report){.partial = true}, STATUS_INTERRUPTED);
    ck_assert(!search_next(&search, &options));
    load_report report = {0};
    ck_assert_int_eq(search_finish(&search, &report), STATUS_INTERRUPTED);
    ck_assert(report.partial && !report.passed && report.rate_asked == 2.5);
    load_report_free(&report);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_search_finds_the_limit_and_says_whose_it_is, 0, COUNT(cases));
    tcase_add_test(tests, an_interrupted_search_keeps_its_best_trial);
}
