#include "device/traits.h"
#include "tests/kit/kit.h"

static sw_constants constants;
static sw_features features;
static sw_error error;

static bool set(const char *text)
{
    sw_constants_init(&constants);
    return traits_set(&features, &constants, text, &error);
}

START_TEST(a_name_may_be_short_and_in_any_case)
{
    ck_assert(set("FV_SCREEN_WIDTH=65535") && set("screen-height=0x80") && set("has_eu"));
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_SCREEN_WIDTH), 65535);
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_SCREEN_HEIGHT), 128);
    ck_assert(sw_features_has(&features, SW_FV_HAS_EU));
    ck_assert(traits_remove(&features, "eu", &error));
    ck_assert(!sw_features_has(&features, SW_FV_HAS_EU));
}
END_TEST

START_TEST(zero_removes_a_flag_but_is_a_value_for_a_number)
{
    ck_assert(set("gzip=1") && set("gzip=0") && set("image_slots=0"));
    ck_assert(!sw_features_has(&features, SW_FV_HAS_GZIP));
    ck_assert(sw_features_has(&features, SW_FV_IMAGE_SLOTS));
}
END_TEST

START_TEST(a_list_replaces_the_one_before)
{
    ck_assert(set("image_formats=png") && set("image_formats=RTYPE_RAW,gzip"));
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_IMAGE_FORMATS), 2);
    ck_assert(
        sw_features_has_format(&features, SW_FV_IMAGE_FORMATS, constants.value[SW_RTYPE_RAW]));
    ck_assert(set("image_formats="));
    ck_assert_uint_eq(sw_features_get(&features, SW_FV_IMAGE_FORMATS), 0);
}
END_TEST

static const char *const bad[][2] = {
    {"screen_widht=1", "did you mean SCREEN_WIDTH?"},
    {"screen_width", "FV_SCREEN_WIDTH=VALUE"},
    {"screen_width=65536", "0 to 65535"},
    {"screen_bpp=256", "0 to 255"},
    {"data_size=-1", "0 to 4294967295"},
    {"eu=2", "0 to 1"},
    {"stack_size=big", "not a number"},
    {"image_formats=pgn", "did you mean PNG?"},
    {"custom=1", "no custom features"},
};

START_TEST(a_mistake_is_named)
{
    ck_assert(!set(bad[_i][0]));
    assert_contains(error.message, bad[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_name_may_be_short_and_in_any_case);
    tcase_add_test(tests, zero_removes_a_flag_but_is_a_value_for_a_number);
    tcase_add_test(tests, a_list_replaces_the_one_before);
    tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT(bad));
}
