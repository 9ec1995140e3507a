#include "core/expression.h"
#include "tests/kit/kit.h"

static bool resolve(void *context, const char *name, int64_t *value, sw_error *error)
{
    (void)context;
    *value = 7;
    return strcmp(name, "a.b_1") == 0 || sw_fail(error, "no %s", name);
}

static const struct {
    const char *text;
    int64_t value;
} values[] = {
    {"0x1F + $10 + 0b11 + 010 + 1_000", 31 + 16 + 3 + 10 + 1000},
    {"'A' + '\\n' + '\\''", 65 + 10 + 39},
    {"2 + 3 * a.b_1", 23},
    {"10 - 3 - 2", 5},
    {"1 << 2 + 1", 8},
    {"6 & 3 == 3", 0},
    {"1 | 6 ^ 3 & 2", 5},
    {"-7 / 2 * 10 + -7 % 2", -31},
    {"-8 >> 1", -4},
    {"~0 + !5 + !0", 0},
    {"(1 <= 1) + (2 >= 3) + (1 != 2) + (1 < 2) + (1 > 2)", 3},
    {"0 ? 1 / 0 : 1 ? 2 : 3", 2},
    {"(0 && 1 / 0) + (1 || 1 << 99)", 1},
    {"0xFFFFFFFFFFFFFFFF", -1},
    {"(1 << 63) / -1", INT64_MIN},
};

START_TEST(operators_work_as_in_c)
{
    int64_t value;
    ck_assert(sw_expression_evaluate(values[_i].text, resolve, NULL, &value, NULL));
    ck_assert_int_eq(value, values[_i].value);
}
END_TEST

static const char *const faults[][2] = {
    {"", "expected a number or a name"},
    {"(1", "expected \")\""},
    {"1 2", "expected an operator"},
    {"1.5", "a whole number"},
    {"0x", "a whole number"},
    {"'", "one ASCII character"},
    {"'\\", "one ASCII character"},
    {"1 % 0", "division by zero"},
    {"1 << 64", "shift count"},
    {"1 ? 2", "expected \":\""},
    {"0x10000000000000000", "does not fit"},
    {"other", "no other"},
};

START_TEST(a_fault_names_its_cause)
{
    int64_t value;
    sw_error error;
    ck_assert(!sw_expression_evaluate(faults[_i][0], resolve, NULL, &value, &error));
    assert_contains(error.message, faults[_i][1]);
}
END_TEST

START_TEST(reading_stops_after_the_expression_or_at_the_fault)
{
    const char *text = "1 + 2 , 3";
    int64_t value;
    ck_assert(sw_expression_read(&text, NULL, NULL, &value, NULL));
    ck_assert_str_eq(text, ", 3");
    text = "1 + x + 2";
    ck_assert(!sw_expression_read(&text, NULL, NULL, &value, NULL));
    ck_assert_str_eq(text, "x + 2");
}
END_TEST

START_TEST(depth_and_names_are_bounded)
{
    char text[5000] = "";
    memset(text, "(-x"[_i], sizeof text - 1);
    int64_t value;
    sw_error error;
    ck_assert(!sw_expression_evaluate(text, resolve, NULL, &value, &error));
    assert_contains(error.message, text[0] == 'x' ? "at most 127" : "more than 64 deep");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, operators_work_as_in_c, 0, COUNT(values));
    tcase_add_loop_test(tests, a_fault_names_its_cause, 0, COUNT(faults));
    tcase_add_test(tests, reading_stops_after_the_expression_or_at_the_fault);
    tcase_add_loop_test(tests, depth_and_names_are_bounded, 0, 3);
}
