#include "conformance/suite/template.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

static json_t *source;
static filled made;
static sw_error error;

static bool fill(const char *text, const char *values, size_t budget)
{
    source = json_loads(text, 0, NULL);
    json_t *cells = json_loads(values, 0, NULL);
    bool good =
        template_fill(&made, source, NULL, cells, (const char *[]){"cases", NULL}, &budget, &error);
    json_decref(cells);
    return good;
}

static void release(void)
{
    filled_free(&made);
    json_decref(source);
}

START_TEST(cells_replace_whole_strings_parts_and_keys)
{
    ck_assert(fill("{\"r{n}\": [\"{list}\", \"{n} + {later}\"], \"cases\": 1}",
                   "{\"n\": -3, \"list\": [1, 2]}", SIZE_MAX));
    char *text = json_dumps(made.root, JSON_COMPACT);
    ck_assert_str_eq(text, "{\"r-3\":[[1,2],\"-3 + {later}\"]}");
    free(text);
    const json_t *changed = json_array_get(json_object_get(made.root, "r-3"), 1);
    ck_assert_ptr_eq(filled_origin(&made, changed),
                     json_array_get(json_object_get(source, "r{n}"), 1));
}
END_TEST

START_TEST(a_list_cannot_stand_within_text)
{
    ck_assert(!fill("{\"a\": \"x{list}\"}", "{\"list\": []}", SIZE_MAX));
    assert_contains(error.message, "{list}");
}
END_TEST

START_TEST(expansion_is_bounded)
{
    ck_assert(!fill("{\"a\": \"{t}{t}{t}{t}{t}{t}\"}", "{\"t\": \"0123456789\"}", 64));
    assert_contains(error.message, "limit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_test(tests, cells_replace_whole_strings_parts_and_keys);
    tcase_add_test(tests, a_list_cannot_stand_within_text);
    tcase_add_test(tests, expansion_is_bounded);
}
