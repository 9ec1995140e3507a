#include "core/buffer.h"
#include "tests/kit/kit.h"

START_TEST(content_stays_a_string_as_it_grows_and_shrinks)
{
    sw_buffer buffer = {0};
    ck_assert_str_eq(sw_buffer_text(&buffer), "");
    for (int i = 0; i < 1000; i++) {
        sw_buffer_printf(&buffer, "%03d", i);
    }
    ck_assert_uint_eq(strlen(sw_buffer_text(&buffer)), 3000);
    sw_buffer_consume(&buffer, 2991);
    sw_buffer_truncate(&buffer, 6);
    sw_buffer_truncate(&buffer, 7);
    ck_assert_str_eq(sw_buffer_text(&buffer), "997998");
    sw_buffer_consume(&buffer, 100);
    ck_assert_uint_eq(buffer.size, 0);
    sw_buffer_free(&buffer);
}
END_TEST

START_TEST(a_failure_sticks_and_keeps_the_content)
{
    sw_buffer buffer = {0};
    sw_buffer_puts(&buffer, "kept");
    ck_assert_ptr_null(sw_buffer_extend(&buffer, SIZE_MAX));
    sw_buffer_puts(&buffer, "lost");
    ck_assert(buffer.failed);
    ck_assert_str_eq(sw_buffer_text(&buffer), "kept");
    sw_buffer_free(&buffer);
    ck_assert(!buffer.failed);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, content_stays_a_string_as_it_grows_and_shrinks);
    tcase_add_test(tests, a_failure_sticks_and_keeps_the_content);
}
