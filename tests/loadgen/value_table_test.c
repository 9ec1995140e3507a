#include "loadgen/value_table.h"
#include "tests/kit/kit.h"

static const char *const spellings[] = {
    "user,note\nada,\"a, \"\"b\"\";\"\nbob,\n",
    "user;note\nada;\"a, \"\"b\"\";\"\nbob;",
    "user\tnote\nada\t\"a, \"\"b\"\";\"\nbob\t\n",
    "\n\n \"user\" , note \n\nada , \"a, \"\"b\"\";\" \n,\n bob,\"\"\n\n",
    "sep=;\nuser;note;;\nada;\"a, \"\"b\"\";\";;\nbob;;;\n",
};

START_TEST(every_spelling_gives_the_same_rows)
{
    value_table table = {0};
    sw_error error;
    ck_assert_msg(value_table_read_csv(&table, "u.csv", spellings[_i], &error), "%s",
                  error.message);
    ck_assert_str_eq(value_table_cell(&table, "user", 0), "ada");
    ck_assert_str_eq(value_table_cell(&table, "note", 0), "a, \"b\";");
    ck_assert_str_eq(value_table_cell(&table, "user", 1), "bob");
    ck_assert_str_eq(value_table_cell(&table, "note", 1), "");
    ck_assert_str_eq(value_table_cell(&table, "user", 2), "ada");
    ck_assert_ptr_null(value_table_cell(&table, "name", 0));
    value_table_free(&table);
}
END_TEST

static const char *const faults[][2] = {
    {" \n", "u.csv:1: the file is empty"},
    {"a,b\n", "no rows"},
    {"a,a\n1,2", "u.csv:1: there are two columns"},
    {"a,b\n\"1\n\",2\n3", "u.csv:4: the first line names 2 columns, but this row has 1"},
    {"a\n1\n\"2\n3", "u.csv:3: a quote is never closed"},
    {"a\n\"1\"2", "u.csv:2: text follows a closing quote"},
};

START_TEST(a_fault_is_named_with_its_line)
{
    value_table table = {0};
    sw_error error;
    ck_assert(!value_table_read_csv(&table, "u.csv", faults[_i][0], &error));
    assert_contains(error.message, faults[_i][1]);
    value_table_free(&table);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_the_same_rows, 0, COUNT(spellings));
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, COUNT(faults));
}
