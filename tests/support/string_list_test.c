#include "support/alloc.h"
#include "support/string_list.h"
#include "tests/kit/kit.h"

START_TEST(a_list_owns_copies_in_order)
{
    string_list list = {0};
    char text[] = "one";
    string_list_add(&list, text);
    text[0] = 'x';
    string_list_take(&list, alloc_text("two"));
    string_list_add_once(&list, "one");
    string_list_add(&list, "two");
    ck_assert_uint_eq(list.count, 3);
    ck_assert_str_eq(list.items[0], "one");
    ck_assert(string_list_has(&list, "two") && !string_list_has(&list, "tw"));
    string_list_free(&list);
    ck_assert_uint_eq(list.count, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_list_owns_copies_in_order);
}
