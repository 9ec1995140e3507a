#include "reports/load_json.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/random.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

static void act(load_report *report, size_t step, action_outcome outcome, uint64_t planned,
                uint64_t took)
{
    if (outcome != ACTION_UNSENT) {
        load_report_action_sent(report, step, planned);
    }
    load_report_action_settled(report, step, outcome, planned, planned, planned + took);
}

static char *as_json(const load_report *report)
{
    sw_buffer text = {0};
    load_json_write(report, &text);
    return alloc_take(&text);
}

static void assert_same(const load_report *a, const load_report *b)
{
    char *left = as_json(a);
    char *right = as_json(b);
    ck_assert(strcmp(left, right) == 0);
    free(left);
    free(right);
}

START_TEST(actions_with_no_answer_cannot_flatter_the_latency)
{
    load_report report = {.timeout = SECOND};
    act(&report, LOAD_NO_STEP, ACTION_TIMED_OUT, 0, SECOND);
    ck_assert(!load_report_latency(&report).present);
    act(&report, LOAD_NO_STEP, ACTION_ANSWERED, 0, 2000);
    act(&report, LOAD_NO_STEP, ACTION_LOST, 0, 10);
    act(&report, LOAD_NO_STEP, ACTION_UNSENT, 0, 10);
    load_report_actions_unsent(&report, LOAD_NO_STEP, 2, 0, 3 * SECOND);
    action_counts expected = {6, 3, 1, 1, 1, 3};
    ck_assert(memcmp(&report.actions, &expected, sizeof expected) == 0);
    ck_assert(memcmp(&report.series.intervals[0].actions, &expected, sizeof expected) == 0);
    ck_assert_uint_eq(report.latency.count, 4);
    ck_assert_uint_eq(report.send_latency.count, 2);
    ck_assert_double_eq(load_report_latency(&report).min, 2);
    ck_assert_double_eq(load_report_latency(&report).p90, 3000);
    load_report_free(&report);
}
END_TEST

START_TEST(a_long_run_gets_coarser_intervals_and_loses_no_count)
{
    enum { SECONDS = 5000 };
    load_report report = {0};
    for (uint64_t second = 0; second < SECONDS; second++) {
        load_report_set_clients(&report, second, second * SECOND);
        act(&report, LOAD_NO_STEP, ACTION_ANSWERED, second * SECOND, second);
    }
    ck_assert_uint_eq(report.series.doublings, 3);
    ck_assert_uint_eq(report.series.count, SECONDS / 8);
    for (size_t i = 0; i < report.series.count; i++) {
        const load_interval *interval = &report.series.intervals[i];
        ck_assert(interval->actions.answered == 8 && interval->latency.count == 8);
        ck_assert(interval->clients == 8 * i + 7 && interval->latency.min == 8 * i);
    }
    load_report_free(&report);
}
END_TEST

/* The second part stops early, and so has shorter intervals than the others. */
START_TEST(merged_parts_equal_one_report_of_everything)
{
    load_report whole = {0};
    load_report parts[3] = {0};
    uint64_t random = 1;
    for (uint64_t moment = 0; moment < 1100 * SECOND; moment += SECOND / 3) {
        load_report *part = &parts[random_below(&random, 3)];
        part = part == &parts[1] && moment > 500 * SECOND ? &parts[0] : part;
        action_outcome outcome = (action_outcome)random_below(&random, 4);
        uint64_t took = random_below(&random, 100000);
        exception_site site = {SW_EXCP_STACK, SW_NO_NAME, 7, (uint32_t)took, 1};
        load_report *both[] = {&whole, part};
        for (int i = 0; i < 2; i++) {
            act(both[i], load_report_step(both[i], "move"), outcome, moment, took);
            load_report_add_error(both[i], (load_error)(took % LOAD_ERROR_COUNT), moment);
            load_report_add_traffic(both[i], &(traffic_counts){1, 2, took, 4}, moment);
            load_report_add_exception(both[i], &site);
        }
    }
    load_report merged = {0};
    for (int i = 0; i < COUNT(parts); i++) {
        load_report_merge(&merged, &parts[(i + _i) % 3]);
    }
    assert_same(&whole, &merged);
    for (int i = 0; i < COUNT(parts); i++) {
        load_report_free(&parts[i]);
    }
    load_report_free(&whole);
    load_report_free(&merged);
}
END_TEST

START_TEST(peaks_at_different_times_do_not_add_up)
{
    load_report early = {0};
    load_report late = {0};
    load_report_set_clients(&early, 100, 0);
    load_report_set_clients(&early, 10, SECOND / 2);
    load_report_set_clients(&early, 10, 2 * SECOND);
    load_report_set_clients(&late, 100, 2 * SECOND);
    load_report_merge(&early, &late);
    ck_assert_uint_eq(early.clients.peak, 110);
    ck_assert_uint_eq(early.series.intervals[1].clients, 10);
    load_report_free(&early);
    load_report_free(&late);
}
END_TEST

START_TEST(clients_that_are_offline_by_plan_stay_in_the_peak)
{
    load_report part = {.clients.peak = 50};
    load_report merged = {0};
    load_report_set_clients(&part, 30, 0);
    load_report_merge(&merged, &part);
    load_report_merge(&merged, &part);
    ck_assert_uint_eq(merged.clients.peak, 100);
    load_report_free(&part);
    load_report_free(&merged);
}
END_TEST

START_TEST(exception_sites_are_bounded_but_all_are_counted)
{
    load_report report = {0};
    for (uint32_t pc = 0; pc < 1000; pc++) {
        load_report_add_exception(&report, &(exception_site){SW_EXCP_STACK, SW_NO_NAME, pc, 0, 2});
    }
    ck_assert_uint_eq(report.exception_count, LOAD_MAX_EXCEPTION_SITES);
    ck_assert_uint_eq(report.vm.exceptions, 2000);
}
END_TEST

START_TEST(a_stored_report_reads_back_whole)
{
    load_report report = {.partial = true, .seed = INT64_MAX, .duration_s = 0.1, .shard_count = 3};
    report.target = alloc_text("caf\xE9 \"\n");
    string_list_add(&report.warnings, "</script>");
    act(&report, load_report_step(&report, "\xFF"), ACTION_ANSWERED, 3 * SECOND, 1234567);
    load_report_set_clients(&report, 5, 4 * SECOND);
    load_report_add_exception(&report,
                              &(exception_site){SW_EXCP_MEM_READ, SW_CALL_MEMCPY, 1, 2, 3});
    histogram_record(&report.generator.lag, 17);
    sw_buffer_append(&report.screenshot, "\x89PNG\0", 5);
    report.search.trials = alloc_grow(NULL, 0, sizeof *report.search.trials);
    report.search.trials[report.search.trial_count++] = (search_trial){.load = 2.5, .p99_ms = -1};

    char *text = as_json(&report);
    load_report copy = {0};
    sw_error error;
    ck_assert_msg(load_json_parse(&copy, text, strlen(text), &error), "%s", error.message);
    assert_same(&report, &copy);
    ck_assert_str_eq(copy.target, report.target);
    ck_assert_uint_eq(copy.steps[0].latency.max, 1234567);
    ck_assert_uint_eq(copy.series.intervals[3].actions.answered, 1);
    ck_assert_mem_eq(copy.screenshot.data, "\x89PNG\0", 5);
    free(text);
    load_report_free(&report);
    load_report_free(&copy);
}
END_TEST

START_TEST(a_minimal_report_keeps_its_stated_latency)
{
    const char *text = "{\"format\": 1, \"kind\": \"load\", \"passed\": true, \"duration_s\": 10,"
                       "\"actions\": {\"planned\": 9, \"sent\": 7, \"answered\": 7},"
                       "\"latency_ms\": {\"p50\": 0.1, \"p99\": 0.4}, \"later\": [1],"
                       "\"errors\": {\"connection refused\": 2, \"sunspots\": 1}}";
    load_report report = {0};
    ck_assert(load_json_parse(&report, text, strlen(text), NULL));
    ck_assert_double_eq(load_report_latency(&report).p99, 0.4);
    ck_assert_double_eq(load_report_rate(&report), 0.7);
    ck_assert_uint_eq(report.actions.unsent, 2);
    ck_assert_uint_eq(report.errors[LOAD_ERROR_REFUSED], 2);
    ck_assert_uint_eq(load_report_error_total(&report), 3);
    load_report_free(&report);
}
END_TEST

static const struct {
    const char *member;
    const char *message;
} bad_members[] = {
    {"\"format\": 2", "format"},
    {"\"clients\": {\"peak\": -1}", "peak"},
    {"\"clients\": []", "must be an object"},
    {"\"warnings\": [\"a\", 1]", "only text"},
    {"\"interval_s\": 3", "power of two"},
    {"\"series\": [{\"t\": 1024}]", "\"t\""},
    {"\"series\": [{\"t\": 1}, {\"t\": 1}]", "out of order"},
    {"\"steps\": [{\"name\": \"a\"}, {\"name\": \"a\"}]", "twice"},
    {"\"thresholds\": [{}]", "missing"},
    {"\"exceptions\": [{\"kind\": \"OP_MIN\"}]", "right kind"},
    {"\"histograms\": {\"ready\": {\"count\": 1}}", "not a histogram"},
    {"\"screenshot_png\": \"*\"", "base64"},
};

START_TEST(a_damaged_report_is_refused_with_its_place)
{
    char *text = alloc_printf("{\"kind\": \"load\", \"actions\": {}, \"target\": \"t\", %s}",
                              bad_members[_i].member);
    load_report report = {0};
    sw_error error;
    ck_assert(!load_json_parse(&report, text, strlen(text), &error));
    assert_contains(error.message, "report:1:");
    assert_contains(error.message, bad_members[_i].message);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, actions_with_no_answer_cannot_flatter_the_latency);
    tcase_add_test(tests, a_long_run_gets_coarser_intervals_and_loses_no_count);
    tcase_add_loop_test(tests, merged_parts_equal_one_report_of_everything, 0, 2);
    tcase_add_test(tests, peaks_at_different_times_do_not_add_up);
    tcase_add_test(tests, clients_that_are_offline_by_plan_stay_in_the_peak);
    tcase_add_test(tests, exception_sites_are_bounded_but_all_are_counted);
    tcase_add_test(tests, a_stored_report_reads_back_whole);
    tcase_add_test(tests, a_minimal_report_keeps_its_stated_latency);
    tcase_add_loop_test(tests, a_damaged_report_is_refused_with_its_place, 0, COUNT(bad_members));
}
