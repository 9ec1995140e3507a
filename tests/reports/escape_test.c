#include "reports/escape.h"
#include "tests/kit/kit.h"

static const char *const markup_cases[][2] = {
    {"<a href=\"x\" b='&'>]]>", "&lt;a href=&quot;x&quot; b=&#39;&amp;&#39;&gt;]]&gt;"},
    {"one\r\ntwo\rthree\n\tfour", "one\ntwo\nthree\n    four"},
    {"\033[2J\x01", "\\x1B[2J\\x01"},
    {"caf\xC3\xA9 \xE9", "caf\xC3\xA9 \\xE9"},
    {"\xEF\xBF\xBE\xEF\xBF\xBF\xED\xA0\x80", "\\xEF\\xBF\\xBE\\xEF\\xBF\\xBF\\xED\\xA0\\x80"},
};

START_TEST(any_bytes_become_valid_xml_text)
{
    sw_buffer out = {0};
    markup_escape(markup_cases[_i][0], &out);
    ck_assert_str_eq(sw_buffer_text(&out), markup_cases[_i][1]);
    sw_buffer_free(&out);
}
END_TEST

START_TEST(the_format_is_markup_and_its_strings_are_text)
{
    sw_buffer out = {0};
    markup_printf(&out, "<b>%s</b> %d %zu %.2f%%", "<%s>", -1, (size_t)7, 1.256);
    ck_assert_str_eq(sw_buffer_text(&out), "<b>&lt;%s&gt;</b> -1 7 1.26%");
    sw_buffer_free(&out);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_bytes_become_valid_xml_text, 0, COUNT(markup_cases));
    tcase_add_test(tests, the_format_is_markup_and_its_strings_are_text);
}
