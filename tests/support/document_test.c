#include "core/buffer.h"
#include "support/document.h"
#include "tests/kit/kit.h"

static document doc;
static sw_error error;

static bool parse(const char *text)
{
    return document_parse(&doc, "f", text, strlen(text), &error);
}

START_TEST(an_error_points_at_its_value_or_key)
{
    ck_assert(parse(
        "{\"a\\\":[\": [true, {}, \"],\\\\\"],\r\n \"\xC3\xA9\": [1, [2, 3]], \"on\" : true}"));
    json_t *list = json_object_get(doc.root, "\xC3\xA9");
    document_error(&doc, json_array_get(json_array_get(list, 1), 1), &error, "is %d", 3);
    ck_assert_str_eq(error.message, "f:2:15: is 3");
    document_member_error(&doc, doc.root, "on", &error, "here");
    ck_assert_str_eq(error.message, "f:2:20: here");
    document_error(&doc, NULL, &error, "nowhere");
    ck_assert_str_eq(error.message, "f: nowhere");
    ck_assert(!document_check_keys(&doc, doc.root,
                                   (const char *[]){"a\":[", "\xC3\xA9", "one", NULL}, &error));
    ck_assert_str_eq(error.message, "f:2:20: unknown key \"on\"; did you mean \"one\"?");
    document_free(&doc);
}
END_TEST

START_TEST(typed_members_are_checked_and_absent_ones_left_alone)
{
    ck_assert(parse("{\"format\": 2, \"n\": 1e3, \"half\": 0.5, \"wait\": \"2s\", \"zero\": "
                    "\"a\\u0000\", \"order\": \"bgi\"}"));
    int64_t whole = 7;
    ck_assert(document_get_integer(&doc, doc.root, "absent", 0, 1, &whole, &error) && whole == 7);
    ck_assert(document_get_integer(&doc, doc.root, "n", 0, 1000, &whole, &error) && whole == 1000);
    ck_assert(!document_get_integer(&doc, doc.root, "n", 0, 999, &whole, &error));
    ck_assert(!document_get_integer(&doc, doc.root, "half", 0, 9, &whole, &error));
    double number = 0;
    ck_assert(document_get_number(&doc, doc.root, "half", 0, 1, &number, &error) && number == 0.5);
    ck_assert(!document_get_number(&doc, doc.root, "wait", 0, 1, &number, &error));
    uint64_t duration = 0;
    ck_assert(document_get_duration(&doc, doc.root, "wait", &duration, &error) &&
              duration == 2000000);
    ck_assert(!document_get_duration(&doc, doc.root, "n", &duration, &error));
    const char *text;
    bool flag;
    int choice;
    ck_assert(!document_get_text(&doc, doc.root, "zero", &text, &error));
    ck_assert(!document_get_bool(&doc, doc.root, "n", &flag, &error));
    ck_assert(!document_require(&doc, doc.root, "absent", &error));
    ck_assert(!document_get_choice(&doc, doc.root, "order", (const char *[]){"little", "big", NULL},
                                   &choice, &error));
    assert_contains(error.message, "did you mean \"big\"?");
    ck_assert(document_check_format(&doc, 2, &error) && !document_check_format(&doc, 1, &error));
    assert_contains(error.message, "f:1:2: format 2 needs a newer swimtest");
    document_free(&doc);
}
END_TEST

static const char *const faults[][2] = {
    {" \n", "f:1:1: the file is empty"},
    {"{\"a\": 1,\n \"a\": 2}", "f:2:4: not valid JSON: duplicate"},
    {"[1,\n\"\\", "f:2:"},
    {"]]}", "f:1:1:"}};

START_TEST(bad_json_is_refused_with_its_place)
{
    ck_assert(!parse(faults[_i][0]));
    assert_contains(error.message, faults[_i][1]);
    ck_assert_ptr_null(doc.text);
}
END_TEST

START_TEST(size_is_refused_before_anything_is_built)
{
    static const struct {
        const char *part;
        int count;
        const char *message;
    } floods[] = {{"[", DOCUMENT_MAX_DEPTH + 1, "f:1:65: nested deeper"},
                  {"{}", DOCUMENT_MAX_CONTAINERS + 1, "more arrays and objects"}};
    sw_buffer text = {0};
    for (int i = 0; i < floods[_i].count; i++) {
        sw_buffer_puts(&text, floods[_i].part);
    }
    ck_assert(!parse(sw_buffer_text(&text)));
    assert_contains(error.message, floods[_i].message);
    sw_buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_error_points_at_its_value_or_key);
    tcase_add_test(tests, typed_members_are_checked_and_absent_ones_left_alone);
    tcase_add_loop_test(tests, bad_json_is_refused_with_its_place, 0, COUNT(faults));
    tcase_add_loop_test(tests, size_is_refused_before_anything_is_built, 0, 2);
}
