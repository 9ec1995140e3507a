#include "support/clock.h"
#include "tests/kit/kit.h"
#include "tests/kit/script.h"

#include <stdio.h>

static load_plan plan_with(const char *load, const load_settings *options)
{
    char text[512];
    snprintf(text, sizeof text, "{`load`: %s}", load);
    scenario parsed;
    load_plan plan;
    sw_error error;
    ck_assert_msg(script_parse(&parsed, text, &error) &&
                      plan_build(&plan, &parsed.load, options, &error),
                  "%s", error.message);
    scenario_free(&parsed);
    return plan;
}

static load_plan plan_of(const char *load)
{
    return plan_with(load, &(load_settings)LOAD_SETTINGS_UNSET);
}

static uint64_t present_at(const load_plan *plan, uint64_t moment)
{
    uint64_t present = 0;
    for (uint64_t client = 0; client < plan->clients; client++) {
        plan_span span = {0};
        while (plan_next_span(plan, client, span.stop, &span)) {
            present += span.start <= moment && moment < span.stop;
        }
    }
    return present;
}

START_TEST(the_duration_starts_after_the_ramp)
{
    load_plan plan = plan_of("{`clients`: 10, `ramp`: `1s`, `duration`: `2s`, `rate`: 5}");
    plan_span span;
    ck_assert(plan_next_span(&plan, 3, 0, &span));
    ck_assert(span.start == 300 * MILLISECOND && span.stop == 3 * SECOND);
    ck_assert(!plan_next_span(&plan, 10, 0, &span));
    ck_assert_uint_eq(plan_action_time(&plan, 0, 0), SECOND);
    ck_assert_uint_eq(plan_action_time(&plan, 9, 0), 2800 * MILLISECOND);
    ck_assert_uint_eq(plan_action_time(&plan, 0, 1), PLAN_NEVER);
}
END_TEST

static const char *const waves =
    "{`stages`: [{`duration`: `10s`, `clients`: 100}, {`duration`: `10s`, `clients`: 20},"
    "{`duration`: `0`, `clients`: 60}, {`duration`: `5s`, `clients`: 60},"
    "{`duration`: `5s`, `clients`: 0}]}";

START_TEST(stages_go_up_and_down_and_up_again)
{
    load_plan plan = plan_of(waves);
    ck_assert(plan.clients == 100 && plan.end == 30 * SECOND);
    ck_assert_uint_eq(present_at(&plan, 5 * SECOND - 1), 50);
    ck_assert_uint_eq(present_at(&plan, 10 * SECOND), 100);
    ck_assert_uint_eq(present_at(&plan, 15 * SECOND), 60);
    ck_assert_uint_eq(present_at(&plan, 20 * SECOND - 1), 21);
    ck_assert_uint_eq(present_at(&plan, 22 * SECOND), 60);
    ck_assert_uint_eq(present_at(&plan, 29 * SECOND), 12);
}
END_TEST

START_TEST(options_scale_stages_and_keep_their_shape)
{
    load_settings options = LOAD_SETTINGS_UNSET;
    options.clients = 10;
    options.duration = 3 * SECOND;
    load_plan plan = plan_with(waves, &options);
    ck_assert(plan.clients == 10 && plan.end == 3 * SECOND);
    ck_assert_uint_eq(present_at(&plan, 2200 * MILLISECOND), 6);
}
END_TEST

START_TEST(arrivals_follow_their_rate_in_order)
{
    load_plan plan =
        plan_of("{`stages`: [{`duration`: `10s`, `arrivals`: 100},"
                "{`duration`: `10s`, `arrivals`: 100}, {`duration`: `4s`, `arrivals`: 0}]}");
    ck_assert(plan.open);
    ck_assert_uint_eq(plan.clients, 500 + 1000 + 200);
    ck_assert_uint_eq(present_at(&plan, 4 * SECOND), 80);
    ck_assert_uint_eq(present_at(&plan, 15 * SECOND), 1000);
    ck_assert_uint_eq(present_at(&plan, 22 * SECOND), 1650);
    plan_span previous = {0};
    for (uint64_t client = 0; client < plan.clients; client++) {
        plan_span span;
        ck_assert(plan_next_span(&plan, client, 0, &span));
        ck_assert(span.start >= previous.start && span.start < plan.end);
        previous = span;
    }
}
END_TEST

START_TEST(the_seed_alone_decides_the_plan)
{
    load_plan plans[] = {plan_of("{`arrivals`: 9, `seed`: 4}"),
                         plan_of("{`seed`: 4, `arrivals`: 9}"),
                         plan_of("{`arrivals`: 9, `seed`: 5}")};
    plan_span spans[COUNT(plans)];
    for (int i = 0; i < COUNT(plans); i++) {
        ck_assert(plan_next_span(&plans[i], 7, 0, &spans[i]));
    }
    ck_assert(spans[0].start == spans[1].start && plans[0].digest == plans[1].digest);
    ck_assert(spans[0].start != spans[2].start && plans[0].digest != plans[2].digest);
}
END_TEST

START_TEST(any_split_plans_the_same_evenly_spread_actions)
{
    load_plan plan = plan_of("{`clients`: 7, `rate`: 333.3, `ramp`: `1s`, `duration`: `3s`}");
    for (uint64_t action = 0; action < 1000; action++) {
        uint64_t client = action % 7;
        uint64_t time = plan_action_time(&plan, client, action / 7);
        ck_assert_double_eq_tol((double)time, 1e6 + (double)action * 1e6 / 333.3, 1.001);
        ck_assert_uint_eq(plan_actions_before(&plan, client, time), action / 7);
        ck_assert_uint_eq(plan_actions_before(&plan, client, time + 1), action / 7 + 1);
        uint64_t parts = 1 + action % 9;
        uint64_t before = 0;
        for (uint64_t part = 0; part < parts; part++) {
            before += plan_share_actions_before(&plan, part, parts, time);
        }
        ck_assert_uint_eq(before, action);
    }
    ck_assert_uint_eq(plan_share_actions_before(&plan, 0, 1, PLAN_NEVER), 1000);
}
END_TEST

START_TEST(a_storm_drops_its_share_within_its_time)
{
    load_plan plan =
        plan_of("{`storms`: [{`at`: `5s`}, {`at`: `2s`, `over`: `1s`, `share`: 0.25}]}");
    int dropped = 0;
    for (uint64_t client = 0; client < 1000; client++) {
        uint64_t first = plan_next_storm(&plan, client, 0);
        dropped += first >= 2 * SECOND && first < 3 * SECOND;
        ck_assert_uint_eq(plan_next_storm(&plan, client, 3 * SECOND), 5 * SECOND);
        ck_assert_uint_eq(plan_next_storm(&plan, client, 5 * SECOND + 1), PLAN_NEVER);
    }
    ck_assert_int_eq(dropped, 250);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_duration_starts_after_the_ramp);
    tcase_add_test(tests, stages_go_up_and_down_and_up_again);
    tcase_add_test(tests, options_scale_stages_and_keep_their_shape);
    tcase_add_test(tests, arrivals_follow_their_rate_in_order);
    tcase_add_test(tests, the_seed_alone_decides_the_plan);
    tcase_add_test(tests, any_split_plans_the_same_evenly_spread_actions);
    tcase_add_test(tests, a_storm_drops_its_share_within_its_time);
}
