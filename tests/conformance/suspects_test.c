#include "conformance/suspects.h"
#include "support/alloc.h"
#include "tests/kit/kit.h"

enum { MOST_RESULTS = 64 };
static conformance_report report;
static name_set uses[MOST_RESULTS];

/* `also` and `used` may be SW_NO_NAME. */
static void add(size_t count, verdict given, sw_name covered, sw_name also, sw_name used)
{
    for (size_t i = 0; i < count; i++) {
        report.results = alloc_grow(report.results, report.result_count, sizeof *report.results);
        vector_result *result = &report.results[report.result_count];
        result->verdict = given;
        string_list_add(&result->covers, sw_name_text(covered));
        if (also != SW_NO_NAME) {
            string_list_add(&result->covers, sw_name_text(also));
        }
        uses[report.result_count].has[SW_OP_RET] = true;
        uses[report.result_count++].has[used != SW_NO_NAME ? used : covered] = true;
    }
}

static void expect_suspects(const char *expected)
{
    suspects_find(&report, uses);
    sw_buffer names = {0};
    for (size_t i = 0; i < report.suspects.count; i++) {
        sw_buffer_printf(&names, "%s%s", i > 0 ? " " : "", report.suspects.items[i]);
    }
    ck_assert_str_eq(sw_buffer_text(&names), expected);
    sw_buffer_free(&names);
    conformance_report_free(&report);
}

START_TEST(a_difference_on_an_open_point_accuses_nothing)
{
    add(1, VERDICT_DIFFERS, SW_OP_DIV3, SW_NO_NAME, SW_NO_NAME);
    expect_suspects("");
}
END_TEST

START_TEST(a_name_that_is_only_used_is_not_accused)
{
    add(20, VERDICT_PASS, SW_CALL_MEMCPY, SW_NO_NAME, SW_NO_NAME);
    add(1, VERDICT_FAIL, SW_CALL_MEMCPY, SW_NO_NAME, SW_OP_SWAP);
    expect_suspects("CALL_MEMCPY");
}
END_TEST

START_TEST(a_function_comes_before_its_flag)
{
    add(20, VERDICT_PASS, SW_CALL_RESET, SW_NO_NAME, SW_NO_NAME);
    add(4, VERDICT_FAIL, SW_CALL_RESET, SW_RES_QUIT, SW_NO_NAME);
    expect_suspects("CALL_RESET RES_QUIT");
}
END_TEST

START_TEST(a_function_that_every_failure_calls_comes_last)
{
    add(2, VERDICT_FAIL, SW_OP_CALL, SW_NO_NAME, SW_CALL_MEMSET);
    expect_suspects("OP_CALL CALL_MEMSET");
}
END_TEST

START_TEST(what_an_opcode_topples_is_put_down_to_it)
{
    add(1, VERDICT_FAIL, SW_OP_ADD3C, SW_NO_NAME, SW_NO_NAME);
    add(1, VERDICT_PASS, SW_OP_ADD3C, SW_NO_NAME, SW_NO_NAME);
    add(20, VERDICT_PASS, SW_OP_MIN, SW_NO_NAME, SW_OP_ADD3C);
    for (sw_name toppled = SW_OP_JEQF; toppled <= SW_OP_JLTB; toppled++) {
        add(1, VERDICT_ERROR, toppled, SW_NO_NAME, SW_OP_ADD3C);
    }
    expect_suspects("OP_ADD3C");
}
END_TEST

START_TEST(names_that_fail_together_and_faults_that_do_not_are_all_given)
{
    add(3, VERDICT_FAIL, SW_CALL_RESET, SW_IO_SRAM, SW_NO_NAME);
    add(1, VERDICT_FAIL, SW_OP_MAX, SW_NO_NAME, SW_NO_NAME);
    expect_suspects("CALL_RESET IO_SRAM OP_MAX");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_difference_on_an_open_point_accuses_nothing);
    tcase_add_test(tests, a_name_that_is_only_used_is_not_accused);
    tcase_add_test(tests, a_function_comes_before_its_flag);
    tcase_add_test(tests, a_function_that_every_failure_calls_comes_last);
    tcase_add_test(tests, what_an_opcode_topples_is_put_down_to_it);
    tcase_add_test(tests, names_that_fail_together_and_faults_that_do_not_are_all_given);
}
