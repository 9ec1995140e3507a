#include "tests/kit/kit.h"
#include "tests/kit/script.h"

START_TEST(populations_match_their_weights_and_inherit_from_the_root)
{
    script test;
    script_open(&test,
                "{`cache`: `warm`, `device`: {`screen`: [640.0, 480]}, `populations`: ["
                "{`weight`: 0.7}, {`weight`: 0.2, `cache`: `cold`, `read_rate`: 9},"
                "{`weight`: 0.1, `device`: {`byte_order`: `big`, `frame_rate`: 60, `features`:"
                "{`eu`: false, `FV_STACK_SIZE`: 8, `image_formats`: [`wav`]}}}]}");
    const population *groups = test.scenario.populations;
    int counts[3] = {0};
    for (uint64_t client = 13; client < 23; client++) {
        counts[scenario_population(&test.scenario, client) - groups]++;
    }
    ck_assert(counts[0] == 7 && counts[1] == 2 && counts[2] == 1);
    ck_assert(groups[0].warm_cache && !groups[1].warm_cache && groups[1].read_rate == 9);
    ck_assert(sw_features_has(&groups[0].features, SW_FV_HAS_EU));
    const sw_features *odd = &groups[2].features;
    ck_assert(odd->order == SW_BIG_ENDIAN && groups[2].frame_rate == 60);
    ck_assert(!sw_features_has(odd, SW_FV_HAS_EU));
    ck_assert_uint_eq(sw_features_get(odd, SW_FV_SCREEN_WIDTH), 640);
    ck_assert_uint_eq(sw_features_get(odd, SW_FV_STACK_SIZE), 8);
    ck_assert_uint_eq(sw_features_get(odd, SW_FV_IMAGE_FORMATS), 1);
    ck_assert(sw_features_has_format(odd, SW_FV_IMAGE_FORMATS,
                                     test.scenario.constants.value[SW_RTYPE_WAV]));
    script_close(&test);
}
END_TEST

static uint64_t digest_of(const char *text)
{
    script test;
    script_open(&test, text);
    script_close(&test);
    return test.plan.digest;
}

START_TEST(the_digest_follows_content_but_not_layout)
{
    uint64_t digest = digest_of("{`name`: `a`, `steps`: [{`key`: `x`}]}");
    ck_assert_uint_eq(digest, digest_of("{ `steps`:[{`key`:`x`}],\r\n\t`name`:`a`}"));
    ck_assert_uint_ne(digest, digest_of("{`name`: `a`, `steps`: [{`key`: `y`}]}"));
}
END_TEST

START_TEST(a_rate_is_refused_where_it_would_leave_a_loop_with_no_pause)
{
    script test;
    script_open(&test, "{`steps`: [{`key`: `a`, `await`: {`packet`: `any`}},"
                       "{`loop`: [{`key`: `a`}, {`think`: `1s`}]}]}");
    load_settings options = LOAD_SETTINGS_UNSET;
    options.rate = PLAN_RATE_MAX;
    sw_error error;
    ck_assert(!scenario_plan(&test.scenario, &options, &test.plan, &error));
    assert_contains(error.message, "cannot run at a set rate");
    script_close(&test);
}
END_TEST

#define STEPS(steps) "{`steps`: [" steps "]}"
#define NEST(steps) "{`times`: 1, `loop`: [" steps "]}"

static const struct {
    const char *text;
    const char *message;
} faults[] = {
    {"[]", "s.json:1:1: expected an object"},
    {"{`format`: 2, `new`: 1}", "format"},
    {"{\n `step`: []}", "s.json:2:2: unknown key \"step\"; did you mean \"steps\"?"},
    {STEPS("{`thnik`: `1s`}"), "did you mean \"think\"?"},
    {STEPS("{}"), "expected one of"},
    {STEPS("{`key`: `a`, `text`: `b`}"), "cannot go with"},
    {STEPS("{`key`: `lfet`}"), "did you mean LEFT?"},
    {STEPS("{`key`: `KEY_UPP + 1`}"), "did you mean \"KEY_UP\"?"},
    {STEPS("{`key`: 4294967296}"), "32-bit"},
    {STEPS("{`key`: `a`, `name`: `n`}"), "needs an \"await\""},
    {STEPS("{`click`: [1]}"), "list of 2"},
    {STEPS("{`click`: [`x`, 1]}"), "only in an await"},
    {STEPS("{`gamepad`: [`acton`]}"), "did you mean ACTION?"},
    {STEPS("{`text`: `{user`}"), "never closed"},
    {STEPS("{`think`: 5}"), "duration"},
    {STEPS("{`think`: {`distribution`: `uniform`, `min`: `2s`, `max`: `1s`}}"), "must rise"},
    {STEPS("{`await`: {`event`: 256}}"), "0 to 255"},
    {STEPS("{`await`: {`event`: `random`}}"), "only in an input"},
    {STEPS("{`await`: {`memory`: 1}}"), "expected one of \"equals\""},
    {STEPS("{`await`: {`packet`: `CMD_DATE`}}"), "did you mean CMD_DATA?"},
    {STEPS("{`loop`: [{`key`: `a`}]}"), "could spin"},
    {STEPS("{`loop`: [{`think`: `0`}]}"), "could spin"},
    {STEPS("{`loop`: [{`await`: {`memory`: 0, `equals`: 0}}]}"), "could spin"},
    {STEPS("{`loop`: [{`choose`: [{`steps`: [{`think`: `1s`}]}, {`steps`: []}]}]}"), "could spin"},
    {STEPS("{`times`: 99, `loop`: [{`times`: 99, `loop`: [{`key`: `a`}]}]}"), "could spin"},
    {STEPS(NEST(NEST(NEST(NEST(NEST(NEST(NEST("{`key`: `a`}")))))))), "nest at most 6"},
    {STEPS("{`disconnect`: true}, {`key`: `a`}"), "disconnected here"},
    {STEPS("{`loop`: [{`disconnect`: true}, {`think`: `1s`}]}"), "must end connected"},
    {"{`values`: {`user`: [`a`]}, `steps`: [{`text`: `{usr}`}]}", "did you mean \"user\"?"},
    {"{`values`: {`n`: [`a`, 1]}, `steps`: [{`key`: `n + 1`}]}", "value 1 of \"n\""},
    {"{`values`: {`client`: [1]}}", "is taken"},
    {"{`define`: {`A`: `client`}}", "must be a constant"},
    {"{`csv`: `no-such-file.csv`}", "no-such-file.csv"},
    {"{`device`: {`features`: {`screen_bpp`: 256}}}", "255"},
    {"{`ready`: {`memory`: 0, `changes`: true}}", "needs a value"},
    {"{`load`: {`arrivals`: 5, `rate`: 5}}", "rate of arrivals"},
    {"{`load`: {`duration`: `1s`, `storms`: [{`at`: `1s`}]}}", "run is over"},
    {"{`load`: {`stages`: [{`duration`: `1s`, `clients`: 0}]}}", "reach some load"},
    {"{`load`: {`search`: {`from`: 9, `to`: 1}}}", "must not be below"},
    {"{`thresholds`: [`lgin.p99<1s`], `steps`: [{`name`: `login`, `reconnect`: true}]}",
     "did you mean \"login.p99\"?"},
};

START_TEST(a_fault_is_named_with_its_place)
{
    scenario parsed;
    sw_error error;
    ck_assert(!script_parse(&parsed, faults[_i].text, &error));
    assert_contains(error.message, "s.json:");
    assert_contains(error.message, faults[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, populations_match_their_weights_and_inherit_from_the_root);
    tcase_add_test(tests, the_digest_follows_content_but_not_layout);
    tcase_add_test(tests, a_rate_is_refused_where_it_would_leave_a_loop_with_no_pause);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_place, 0, COUNT(faults));
}
