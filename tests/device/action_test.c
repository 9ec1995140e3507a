#include "device/action.h"
#include "tests/kit/kit.h"

#include <stdio.h>

static sw_constants constants;
static action parsed;
static sw_error error;

static bool parse(const char *text)
{
    static char line[100];
    snprintf(line, sizeof line, "%s", text);
    sw_constants_init(&constants);
    constants.value[SW_KEY_LEFT] = 0x12345;
    constants.value[SW_GPAD_UP] = 0x100;
    constants.value[SW_GPAD_ACTION] = 0x2000;
    return action_parse(line, &constants, &parsed, &error);
}

static const struct {
    const char *line;
    action_kind kind;
    uint32_t values[ACTION_MAX_VALUES];
} good[] = {
    {" \t", ACTION_NONE, {0}},
    {"# key a", ACTION_NONE, {0}},
    {"key a", ACTION_KEY, {'a'}},
    {"key A", ACTION_KEY, {'A'}},
    {"key #", ACTION_KEY, {'#'}},
    {"key 7", ACTION_KEY, {'7'}},
    {"key 0x41", ACTION_KEY, {0x41}},
    {"key \xC3\xA9", ACTION_KEY, {0xE9}},
    {"key \xE2\x82\xAC", ACTION_KEY, {0x20AC}},
    {"\tKEY\tSpace ", ACTION_KEY, {' '}},
    {"press left", ACTION_PRESS, {0x12345}},
    {"release KEY_LEFT", ACTION_RELEASE, {0x12345}},
    {"click 10  20", ACTION_CLICK, {10, 20}},
    {"gamepad up GPAD_ACTION", ACTION_GAMEPAD, {0x2100}},
    {"gamepad", ACTION_GAMEPAD, {0}},
    {"gamepad none", ACTION_GAMEPAD, {0}},
    {"external 1 -1", ACTION_EXTERNAL, {1, UINT32_MAX}},
    {"until 0x01000004 7", ACTION_UNTIL, {0x01000004, 7}},
    {"quit", ACTION_QUIT, {0}},
};

START_TEST(a_line_gives_its_action)
{
    ck_assert_msg(parse(good[_i].line), "%s", error.message);
    ck_assert_int_eq(parsed.kind, good[_i].kind);
    ck_assert_mem_eq(parsed.values, good[_i].values, sizeof parsed.values);
}
END_TEST

START_TEST(text_keeps_its_spaces_and_a_wait_its_unit)
{
    ck_assert(parse("text  two  words # not a comment"));
    ck_assert_str_eq(parsed.text, " two  words # not a comment");
    ck_assert(parse("text"));
    ck_assert_str_eq(parsed.text, "");
    ck_assert(parse("wait 1.5s"));
    ck_assert_uint_eq(parsed.duration, 1500000);
}
END_TEST

static const struct {
    const char *line;
    const char *message;
} bad[] = {
    {"clik 1 2", "did you mean click?"}, {"click 1", "click X Y"},
    {"click 1 2 3", "click X Y"},        {"click 1 two", "\"two\" is not a number"},
    {"click 1 0x100000000", "32 bits"},  {"key", "key KEY"},
    {"key leftt", "did you mean LEFT?"}, {"gamepad dwn", "did you mean DOWN?"},
    {"external 1 2 3 4", "external [A"}, {"wait 5", "not a duration"},
};

START_TEST(a_mistake_is_named)
{
    ck_assert(!parse(bad[_i].line));
    assert_contains(error.message, bad[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_line_gives_its_action, 0, COUNT(good));
    tcase_add_test(tests, text_keeps_its_spaces_and_a_wait_its_unit);
    tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT(bad));
}
