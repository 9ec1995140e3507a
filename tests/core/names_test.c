#include "core/names.h"
#include "tests/kit/kit.h"

START_TEST(every_name_parses_back_and_nothing_else_does)
{
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        ck_assert_int_eq(sw_name_parse(sw_name_text(name)), name);
    }
    ck_assert_int_eq(sw_name_parse("op_min"), SW_NO_NAME);
    ck_assert_int_eq(sw_name_parse(""), SW_NO_NAME);
    ck_assert_int_eq(sw_name_group(SW_NO_NAME), SW_GROUP_COUNT);
}
END_TEST

START_TEST(groups_are_adjacent_and_as_large_as_in_the_specification)
{
    int sizes[SW_GROUP_COUNT] = {0};
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        sw_group group = sw_name_group(name);
        ck_assert(sizes[group]++ == 0 || sw_name_group(name - 1) == group);
    }
    ck_assert_int_eq(sizes[SW_GROUP_OPCODE], 97);
    ck_assert_int_eq(sizes[SW_GROUP_NATIVE], 30);
    ck_assert_int_eq(sizes[SW_GROUP_IO], 27);
    ck_assert_int_eq(sizes[SW_GROUP_EVENT], 9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_name_parses_back_and_nothing_else_does);
    tcase_add_test(tests, groups_are_adjacent_and_as_large_as_in_the_specification);
}
