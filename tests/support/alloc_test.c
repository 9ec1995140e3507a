#include "support/alloc.h"
#include "support/status.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

START_TEST(a_growing_array_keeps_its_items_and_zeroes_the_new_one)
{
    int *items = NULL;
    for (int count = 0; count < 100; count++) {
        items = alloc_grow(items, count, sizeof *items);
        ck_assert(items[count] == 0 && (count == 0 || items[count / 2] == count / 2));
        items[count] = count;
    }
    free(items);
}
END_TEST

START_TEST(even_an_empty_buffer_gives_a_string)
{
    sw_buffer buffer = {0};
    char *empty = alloc_take(&buffer);
    char *printed = alloc_printf("%s%d", empty, 5);
    ck_assert_str_eq(printed, "5");
    ck_assert_ptr_null(alloc_text(NULL));
    free(printed);
    free(empty);
}
END_TEST

START_TEST(taking_a_failed_buffer_ends_the_program)
{
    sw_buffer buffer = {.failed = true};
    free(alloc_take(&buffer));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_growing_array_keeps_its_items_and_zeroes_the_new_one);
    tcase_add_test(tests, even_an_empty_buffer_gives_a_string);
    tcase_add_exit_test(tests, taking_a_failed_buffer_ends_the_program, STATUS_CANNOT_RUN);
}
