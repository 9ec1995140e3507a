/* The walker's timetable, against a simulated server on a simulated clock. */
#include "reports/load_report.h"
#include "support/clock.h"
#include "tests/kit/kit.h"
#include "tests/kit/script.h"

#include <math.h>
#include <stdio.h>

#define ACTION "{`key`: `a`, `await`: {`packet`: `any`}}"
#define EVERY(think) "`steps`: [{`loop`: [" ACTION ", {`think`: " think "}]}]"

typedef struct {
    uint64_t delay;
    uint64_t stall_start, stall_end;
} server;

static void play(const script *test, uint64_t client, const server *peer, load_report *report)
{
    walker state;
    walker_init(&state, &test->walk, client, 0);
    uint64_t now = 0;
    uint64_t planned = 0;
    const scenario_step *step = NULL;
    while ((step = walker_next(&state, &test->walk, now, &planned)) != NULL &&
           planned < test->plan.end) {
        uint64_t sent = now = planned > now ? planned : now;
        if (step->is_action) {
            bool stalled = sent >= peer->stall_start && sent < peer->stall_end;
            size_t index = load_report_step(report, test->scenario.step_names.items[step->name]);
            now = (stalled ? peer->stall_end : sent) + peer->delay;
            load_report_action_sent(report, index, planned);
            load_report_action_settled(report, index, ACTION_ANSWERED, planned, sent, now);
        }
        walker_done(&state, &test->walk, step, report->send_latency.min, now);
    }
}

static load_report simulate(const char *text, server peer)
{
    script test;
    script_open(&test, text);
    load_report report = {0};
    for (uint64_t client = 0; client < test.plan.clients; client++) {
        play(&test, client, &peer, &report);
    }
    script_close(&test);
    return report;
}

static const server stalling = {100, 2 * SECOND, 3 * SECOND};
static const char *const steady_loads[] = {
    "{`load`: {`duration`: `5s`}, " EVERY("`100ms`") "}",
    "{`load`: {`duration`: `5s`, `rate`: 1000}, " EVERY("`1h`") "}",
};

START_TEST(a_stall_shows_in_the_percentiles)
{
    load_report report = simulate(steady_loads[_i], stalling);
    latency_summary latency = load_report_latency(&report);
    ck_assert_double_eq_tol((double)report.actions.answered, 5000, 10);
    ck_assert_double_eq_tol(latency.p90, 500, 10);
    ck_assert_double_eq_tol(latency.p99, 950, 10);
    ck_assert_double_eq(latency_summarize(&report.send_latency).p90, 0.1);
    load_report_free(&report);
}
END_TEST

START_TEST(closed_timing_sends_less_during_a_stall)
{
    load_report report = simulate(
        "{`timing`: `closed`, `load`: {`duration`: `5s`}, " EVERY("`100ms`") "}", stalling);
    ck_assert_double_eq_tol((double)report.actions.answered, 4050, 100);
    ck_assert_double_eq(load_report_latency(&report).p90, 0.1);
    load_report_free(&report);
}
END_TEST

static const char *const hurried_loads[] = {
    "{" EVERY("`50ms`") "}",
    "{" EVERY("{`distribution`: `exponential`, `mean`: `50ms`}") "}",
    "{`steps`: [{`loop`: [" ACTION ", " ACTION "]}]}",
    "{`load`: {`rate`: `max`}, " EVERY("`1h`") "}",
};

START_TEST(a_steady_delay_reads_as_itself_however_short_the_thinks)
{
    load_report report = simulate(hurried_loads[_i], (server){.delay = 200 * MILLISECOND});
    ck_assert_uint_ge(report.actions.answered, 3900);
    ck_assert_uint_eq(report.latency.max, 200 * MILLISECOND);
    load_report_free(&report);
}
END_TEST

START_TEST(clients_that_start_together_fan_out)
{
    script test;
    script_open(&test, "{" EVERY("`1s`") "}");
    int per_tenth[10] = {0};
    for (uint64_t client = 0; client < 1000; client++) {
        walker state;
        uint64_t planned = 0;
        walker_init(&state, &test.walk, client, 0);
        walker_next(&state, &test.walk, 0, &planned);
        per_tenth[planned / (SECOND / 10)]++;
    }
    for (int i = 0; i < COUNT(per_tenth); i++) {
        ck_assert_double_eq_tol(per_tenth[i], 100, 4);
    }
    script_close(&test);
}
END_TEST

START_TEST(loops_count_their_rounds_and_choices_follow_their_weights)
{
    load_report report =
        simulate("{`steps`: [{`times`: 20, `loop`: [{`times`: 5, `loop`: [{`choose`: ["
                 "{`weight`: 6, `steps`: [{`name`: `a`, `reconnect`: true}]}, {`steps`: []},"
                 "{`weight`: 3, `steps`: [{`name`: `b`, `reconnect`: true}]}]}]}, " ACTION "]}]}",
                 (server){.delay = 1});
    ck_assert_uint_eq(load_report_find_step(&report, "key")->actions.sent, 2000);
    ck_assert_double_eq_tol((double)load_report_find_step(&report, "a")->actions.sent, 6000, 200);
    ck_assert_double_eq_tol((double)load_report_find_step(&report, "b")->actions.sent, 3000, 200);
    load_report_free(&report);
}
END_TEST

static const struct {
    const char *think;
    double mean, deviation; /* in seconds */
} distributions[] = {
    {"`fixed`, `mean`: `2s`", 2, 0},
    {"`uniform`, `min`: `1s`, `max`: `4s`", 2.5, 0.866},
    {"`exponential`, `mean`: `2s`, `min`: `1s`", 2, 1},
    {"`normal`, `mean`: `3s`, `deviation`: `500ms`", 3, 0.5},
    {"`normal`, `mean`: `3s`, `deviation`: `1h`, `min`: `2s`, `max`: `4s`", 3, 1},
};

START_TEST(think_times_have_their_mean_and_spread)
{
    enum { DRAWS = 10000 };
    char text[256];
    snprintf(text, sizeof text, "{`steps`: [{`think`: {`distribution`: %s}}]}",
             distributions[_i].think);
    script test;
    script_open(&test, text);
    double sum = 0;
    double squares = 0;
    for (uint64_t client = 0; client < DRAWS; client++) {
        walker state;
        uint64_t end = 0;
        walker_init(&state, &test.walk, client, 0);
        walker_next(&state, &test.walk, 0, &end);
        sum += (double)end / SECOND;
        squares += pow((double)end / SECOND - distributions[_i].mean, 2);
    }
    ck_assert_double_eq_tol(sum / DRAWS, distributions[_i].mean, 0.04);
    ck_assert_double_eq_tol(sqrt(squares / DRAWS), distributions[_i].deviation, 0.04);
    script_close(&test);
}
END_TEST

START_TEST(skipping_gives_each_missed_action_once_and_keeps_the_next)
{
    script test;
    script_open(&test, steady_loads[_i]);
    walker state;
    uint64_t first = 0;
    uint64_t planned = 0;
    walker_init(&state, &test.walk, 7, 0);
    ck_assert_ptr_nonnull(walker_next(&state, &test.walk, 0, &first));
    for (uint64_t i = 0; i < 10; i++) {
        ck_assert_ptr_nonnull(walker_skip(&state, &test.walk, SECOND, &planned));
        ck_assert_uint_eq(planned, first + i * 100 * MILLISECOND);
    }
    ck_assert_ptr_null(walker_skip(&state, &test.walk, SECOND, &planned));
    ck_assert_ptr_nonnull(walker_next(&state, &test.walk, SECOND, &planned));
    ck_assert_uint_eq(planned, first + SECOND);
    script_close(&test);
}
END_TEST

START_TEST(actions_that_hang_on_an_answer_were_never_planned)
{
    script test;
    script_open(&test, "{`steps`: [{`loop`: [" ACTION "]}]}");
    walker state;
    uint64_t planned = 0;
    walker_init(&state, &test.walk, 0, 0);
    ck_assert_ptr_null(walker_skip(&state, &test.walk, SECOND, &planned));
    script_close(&test);
}
END_TEST

START_TEST(endless_thinking_still_returns)
{
    script test;
    script_open(&test, "{`steps`: [{`loop`: [{`think`: `1ms`}]}]}");
    walker state;
    uint64_t planned = 0;
    walker_init(&state, &test.walk, 0, 0);
    const scenario_step *step = walker_next(&state, &test.walk, 0, &planned);
    ck_assert(!step->is_action && step->await.kind == AWAIT_NOTHING && planned > SECOND);
    script_close(&test);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_stall_shows_in_the_percentiles, 0, COUNT(steady_loads));
    tcase_add_test(tests, closed_timing_sends_less_during_a_stall);
    tcase_add_loop_test(tests, a_steady_delay_reads_as_itself_however_short_the_thinks, 0,
                        COUNT(hurried_loads));
    tcase_add_test(tests, clients_that_start_together_fan_out);
    tcase_add_test(tests, loops_count_their_rounds_and_choices_follow_their_weights);
    tcase_add_loop_test(tests, think_times_have_their_mean_and_spread, 0, COUNT(distributions));
    tcase_add_loop_test(tests, skipping_gives_each_missed_action_once_and_keeps_the_next, 0,
                        COUNT(steady_loads));
    tcase_add_test(tests, actions_that_hang_on_an_answer_were_never_planned);
    tcase_add_test(tests, endless_thinking_still_returns);
}
