#include "loadgen/verdict.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "tests/kit/kit.h"

static load_report report;
static threshold_set thresholds;
static sw_error error;

/* A clean run of 10 s in which "login" took 1 to 1000 us, and "idle" never ran. */
static void begin(void)
{
    report =
        (load_report){.duration_s = 10, .timeout = SECOND, .vm = {.frames = 99, .frames_late = 1}};
    report.clients = (client_counts){.asked = 50, .peak = 50, .sessions = 50, .connections = 50};
    size_t login = load_report_step(&report, "login");
    load_report_step(&report, "idle");
    for (uint64_t time = 1; time <= 1000; time++) {
        load_report_action_sent(&report, login, 0);
        load_report_action_settled(&report, login, ACTION_ANSWERED, 0, time / 2, time);
    }
}

static void end(void)
{
    load_report_free(&report);
    threshold_set_free(&thresholds);
}

static bool add(const char *text)
{
    char *names[] = {"login", "idle", "a<b", "ready"};
    return threshold_set_add(&thresholds, text, &(string_list){names, COUNT(names)}, &error);
}

static void time_out(void)
{
    load_report_action_sent(&report, 0, 0);
    load_report_action_settled(&report, 0, ACTION_TIMED_OUT, 0, 0, SECOND);
}

static const struct {
    const char *text;
    bool passed;
    const char *seen;
} cases[] = {
    {"p99<1ms", true, "0.99 ms"},
    {"p99<990us", false, "0.99 ms"},
    {" p99 <= 0.99 ms ", true, "0.99 ms"},
    {"p999<1s", true, "0.999 ms"},
    {"latency_ms.p99.5>=1", false, "0.995 ms"},
    {"send_latency.max==500us", true, "0.5 ms"},
    {"login.median!=0", true, "0.5 ms"},
    {"steps.login.send_latency.min>0", true, "0.001 ms"},
    {"rate>=100/s", true, "100.00"},
    {"login.answered>99.9%", true, "100%"},
    {"failed=0", true, "0"},
    {"errors.connection_refused<1", true, "0"},
    {"clients.peak>=100%", true, "100%"},
    {"vm.frames_late<1%", false, "1%"},
    {"generator.cpu_s<1", true, "0.00"},
    {"connect.p50<1s", false, "no samples"},
    {"idle.p50<1s", false, "no samples"},
    {"idle.failed==0", false, "no samples"},
    {"a<b.failed<1", false, "no samples"},
    {"cache_misses<5%", false, "no samples"},
};

START_TEST(a_threshold_decides_the_verdict)
{
    ck_assert_msg(add(cases[_i].text), "%s", error.message);
    ck_assert_int_eq(verdict_judge(&report, &thresholds),
                     cases[_i].passed ? STATUS_PASSED : STATUS_FELL_SHORT);
    ck_assert(report.passed == cases[_i].passed && report.thresholds[0].passed == report.passed);
    ck_assert_str_eq(report.thresholds[0].seen, cases[_i].seen);
}
END_TEST

static const char *const faults[][2] = {
    {"", "expected a metric"},
    {"p99<", "a number must follow"},
    {"p99<-1ms", "a number must follow"},
    {"p99<1e3ms", "a number must follow"},
    {"p99<50", "needs a unit"},
    {"p99<5%", "needs a unit"},
    {"p101<1s", "unknown metric"},
    {"erors<1", "did you mean \"errors\"?"},
    {"logn.p95<1s", "did you mean \"login.p95\"?"},
    {"errors<1ms", "plain number or a percentage"},
    {"bytes_sent<1%", "plain number,"},
    {"ready.p99<1s", "could mean a step"},
    {"rate>5 abort", "upper limit"},
    {"errors<1 abort soon", "abort after"},
};

START_TEST(a_bad_threshold_says_why)
{
    ck_assert(!add(faults[_i][0]));
    assert_contains(error.message, faults[_i][1]);
}
END_TEST

START_TEST(only_a_broken_threshold_so_marked_aborts)
{
    ck_assert(add("p50<1us") && add("timed_out==0 abort") && add("idle.p50<1s abort"));
    ck_assert_ptr_null(threshold_set_abort(&thresholds, &report, 60 * SECOND));
    ck_assert(add("p90<1us abort after 5s"));
    ck_assert_ptr_null(threshold_set_abort(&thresholds, &report, 4 * SECOND));
    ck_assert_str_eq(threshold_set_abort(&thresholds, &report, 5 * SECOND),
                     "p90<1us abort after 5s");
    time_out();
    ck_assert_str_eq(threshold_set_abort(&thresholds, &report, 0), "timed_out==0 abort");
}
END_TEST

START_TEST(shortfalls_fail_a_run_unless_thresholds_take_over)
{
    ck_assert_int_eq(verdict_judge(&report, &thresholds), STATUS_PASSED);
    const char *expected[] = {"Only 49 of the 50", "1 connection reset", "1 timed out"};
    if (_i == 0) {
        report.clients.peak--;
    } else if (_i == 1) {
        load_report_add_error(&report, LOAD_ERROR_RESET, 0);
    } else {
        time_out();
    }
    ck_assert_int_eq(verdict_judge(&report, &thresholds), STATUS_FELL_SHORT);
    assert_contains(report.reasons.items[0], expected[_i]);
    ck_assert(add("p50<1s"));
    ck_assert_int_eq(verdict_judge(&report, &thresholds), STATUS_PASSED);
    assert_contains(report.notes.items[0], expected[_i]);
}
END_TEST

START_TEST(a_flawed_run_never_passes)
{
    const exit_status expected[] = {STATUS_INTERRUPTED, STATUS_CANNOT_RUN, STATUS_CANNOT_RUN,
                                    STATUS_CANNOT_RUN,  STATUS_CANNOT_RUN, STATUS_FELL_SHORT,
                                    STATUS_FELL_SHORT};
    report.partial = _i == 0;
    report.generator.saturated = _i == 1 || _i == 6;
    report.errors[LOAD_ERROR_BUDGET] = _i == 6;
    report.errors[LOAD_ERROR_OUT_OF_PORTS] = _i == 2;
    if (_i == 3) {
        string_list_add(&report.missing, "Worker 1 died.");
    } else if (_i == 4) {
        report.clients = (client_counts){0};
    } else if (_i == 5) {
        report.aborted = alloc_text("p50<1s abort");
    }
    ck_assert(add("p50<1s"));
    ck_assert_int_eq(verdict_judge(&report, &thresholds), expected[_i]);
    ck_assert(!report.passed && report.thresholds[0].passed && report.reasons.count == 1);
}
END_TEST

START_TEST(a_run_in_which_no_client_became_ready_falls_short)
{
    ck_assert(add("errors==0"));
    histogram_record(&report.connect, 1);
    ck_assert_int_eq(verdict_judge(&report, &thresholds), STATUS_FELL_SHORT);
    histogram_record(&report.ready, 1);
    ck_assert_int_eq(verdict_judge(&report, &thresholds), STATUS_PASSED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_loop_test(tests, a_threshold_decides_the_verdict, 0, COUNT(cases));
    tcase_add_loop_test(tests, a_bad_threshold_says_why, 0, COUNT(faults));
    tcase_add_test(tests, a_run_in_which_no_client_became_ready_falls_short);
    tcase_add_test(tests, only_a_broken_threshold_so_marked_aborts);
    tcase_add_loop_test(tests, shortfalls_fail_a_run_unless_thresholds_take_over, 0, 3);
    tcase_add_loop_test(tests, a_flawed_run_never_passes, 0, 7);
}
