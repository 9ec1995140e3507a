#include "core/text.h"
#include "tests/kit/kit.h"

#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *bytes;
    size_t size;
    const char *result;
} example;

static const example encodings[] = {
    {BYTES(""), ""},
    {BYTES("\xEF\xBB\xBFx\r\ny\rz\n\x1A"), "x\ny\nz\n"},
    {BYTES("x\n\xEF\xBB\xBFy"), "x\ny"},
    {BYTES("caf\xC3\xA9"), "caf\xC3\xA9"},
    {BYTES("caf\xE9"), "caf\xC3\xA9"},
    {BYTES("\xFF\xFEx\0\r\0\n\0\x3D\xD8\x00\xDE"), "x\n\xF0\x9F\x98\x80"},
    {BYTES("\xFE\xFF\0x\x20\xAC"), "x\xE2\x82\xAC"},
    {BYTES("x\0y\0"), "xy"},
    {BYTES("\0x\0y"), "xy"},
};

START_TEST(every_encoding_decodes_to_utf8)
{
    sw_buffer out = {0};
    ck_assert(sw_text_decode((const uint8_t *)encodings[_i].bytes, encodings[_i].size, &out, NULL));
    ck_assert_str_eq(sw_buffer_text(&out), encodings[_i].result);
    sw_buffer_free(&out);
}
END_TEST

static const example faults[] = {
    {BYTES("x\r\nyyy\0zz"), "2: this is not text"},
    {BYTES("\xEF\xBB\xBF\n\n\xC0\x80"), "3: this is not valid UTF-8"},
    {BYTES("\xFF\xFEx\0y"), "1: this is not valid UTF-16"},
    {BYTES("\xFF\xFE\x3D\xD8x\0"), "1: this is not valid UTF-16"},
};

START_TEST(what_is_not_text_is_refused_by_line)
{
    sw_buffer out = {0};
    sw_error error;
    ck_assert(!sw_text_decode((const uint8_t *)faults[_i].bytes, faults[_i].size, &out, &error));
    assert_contains(error.message, faults[_i].result);
    sw_buffer_free(&out);
}
END_TEST

START_TEST(escaping_leaves_only_what_is_safe_to_show)
{
    sw_buffer out = {0};
    sw_text_escape(BYTES("\xC3\xA9\n\0\x1B[m\xC2\x9B\xED\xA0\x80\xE2\x80\xA8\xC3"), &out);
    ck_assert_str_eq(sw_buffer_text(&out),
                     "\xC3\xA9\\x0A\\x00\\x1B[m\\xC2\\x9B\\xED\\xA0\\x80\\xE2\\x80\\xA8\\xC3");
    sw_buffer_free(&out);
}
END_TEST

START_TEST(a_column_counts_characters)
{
    sw_place place = sw_text_place("x\n\xC3\xA9\ty", 5);
    ck_assert_uint_eq(place.line, 2);
    ck_assert_uint_eq(place.column, 3);
}
END_TEST

START_TEST(the_speller_counts_a_swap_once_and_ignores_case)
{
    sw_speller speller = {.word = "TIMOEUT"};
    sw_speller_offer_within(&speller, "time", 2);
    ck_assert_ptr_null(speller.nearest);
    sw_speller_offer(&speller, "rate");
    sw_speller_offer(&speller, "timeout");
    sw_speller_offer(&speller, "timeouts");
    ck_assert_str_eq(speller.nearest, "timeout");
    ck_assert_uint_eq(speller.distance, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_encoding_decodes_to_utf8, 0, COUNT(encodings));
    tcase_add_loop_test(tests, what_is_not_text_is_refused_by_line, 0, COUNT(faults));
    tcase_add_test(tests, escaping_leaves_only_what_is_safe_to_show);
    tcase_add_test(tests, a_column_counts_characters);
    tcase_add_test(tests, the_speller_counts_a_swap_once_and_ignores_case);
}
