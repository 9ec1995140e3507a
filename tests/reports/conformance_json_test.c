#include "reports/conformance_json.h"
#include "support/alloc.h"
#include "support/random.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

static bool parse(const char *text, conformance_report *report, sw_error *error)
{
    document doc;
    ck_assert_msg(document_parse(&doc, "run.json", text, strlen(text), error), "%s",
                  error->message);
    bool ok = conformance_json_read(&doc, report, error);
    document_free(&doc);
    return ok;
}

/* Rich in the bytes that start, continue and break UTF-8, and in those of the stand-ins. */
static char *random_text(uint64_t *seed)
{
    static const uint8_t awkward[] = {0xEE, 0xBE, 0xBF, 0x80, 0xC0, 0xED, 0xA0, 0xF4, '"', '\\'};
    sw_buffer text = {0};
    for (uint32_t left = random_below(seed, 24); left > 0; left--) {
        uint8_t byte = random_below(seed, 3) > 0 ? awkward[random_below(seed, sizeof awkward)]
                                                 : (uint8_t)(1 + random_below(seed, 255));
        sw_buffer_append(&text, &byte, 1);
    }
    return alloc_take(&text);
}

enum { TEXT_COUNT = 27 };

/* Every string of a report with one result, and one item in each list. */
static char **text_at(conformance_report *report, size_t index)
{
    vector_result *result = report->results;
    char **const texts[TEXT_COUNT] = {
        &report->problem,
        &report->version,
        &report->client,
        &report->byte_order,
        &report->constants,
        &report->constants_digest,
        &report->suite,
        &report->suite_digest,
        report->notes.items,
        report->suspects.items,
        &report->features->name,
        &report->features->value,
        &result->id,
        &result->why,
        &result->spec,
        &result->reason,
        &result->failed_case,
        &result->inputs,
        &result->client_output,
        &result->rerun,
        &result->suspect,
        result->covers.items,
        result->rulings.items,
        result->code.items,
        result->trace.items,
        &result->differences->expected,
        &result->differences->seen,
    };
    return texts[index];
}

static string_list list_of_one(void)
{
    return (string_list){alloc_array(1, sizeof(char *)), 1};
}

static conformance_report random_report(uint64_t *seed)
{
    conformance_report report = {
        .partial = true,
        .strict = true,
        .started = 1767225600123456,
        .duration_s = 12.345678,
        .suite_size = 9,
        .notes = list_of_one(),
        .suspects = list_of_one(),
        .features = alloc_array(1, sizeof(named_text)),
        .feature_count = 1,
        .results = alloc_array(1, sizeof(vector_result)),
        .result_count = 1,
    };
    report.results[0] = (vector_result){
        .verdict = (verdict)random_below(seed, VERDICT_COUNT),
        .known_failing = true,
        .cases = 5,
        .cases_failed = 2,
        .duration_ms = 0.123,
        .covers = list_of_one(),
        .rulings = list_of_one(),
        .code = list_of_one(),
        .trace = list_of_one(),
        .differences = alloc_array(1, sizeof(difference)),
        .difference_count = 1,
    };
    for (size_t i = 0; i < TEXT_COUNT; i++) {
        *text_at(&report, i) = random_text(seed);
    }
    return report;
}

static void assert_same(conformance_report *back, conformance_report *report)
{
    for (size_t i = 0; i < TEXT_COUNT; i++) {
        ck_assert_str_eq(*text_at(back, i), *text_at(report, i));
    }
    ck_assert(back->partial && back->strict && !back->passed && !back->certified);
    ck_assert(back->started == report->started && back->duration_s == report->duration_s);
    ck_assert_uint_eq(back->suite_size, report->suite_size);
    const vector_result *result = back->results;
    ck_assert_int_eq(result->verdict, report->results->verdict);
    ck_assert(result->known_failing && result->cases == 5 && result->cases_failed == 2);
    ck_assert(result->duration_ms == report->results->duration_ms);
    ck_assert_ptr_null(result->differences->what);
}

START_TEST(a_report_of_any_bytes_reads_back_the_same)
{
    uint64_t seed = 1;
    for (int round = 0; round < 100; round++) {
        conformance_report report = random_report(&seed);
        conformance_report back;
        sw_buffer json = {0};
        sw_error error;
        conformance_json_write(&report, &json);
        ck_assert_msg(parse(sw_buffer_text(&json), &back, &error), "%s", error.message);
        assert_same(&back, &report);
        conformance_report_free(&back);
        conformance_report_free(&report);
        sw_buffer_free(&json);
    }
}
END_TEST

START_TEST(passed_follows_from_the_results_where_it_is_left_out)
{
    char *text =
        alloc_printf("{\"certified\": false, \"results\": [{\"id\": \"a\", \"verdict\": \"%s\"}]}",
                     verdict_text((verdict)_i));
    conformance_report report;
    sw_error error;
    ck_assert(parse(text, &report, &error));
    ck_assert_int_eq(report.passed, _i != VERDICT_FAIL && _i != VERDICT_ERROR);
    conformance_report_free(&report);
    free(text);
}
END_TEST

#define RESULTS(items) "{\"certified\": true, \"results\": [" items "]}"
static const char *const refused[][2] = {
    {"{\"certified\": true}", "results"},
    {"{\"results\": []}", "certified"},
    {"{\"format\": 2, \"certified\": false, \"results\": []}", "format"},
    {RESULTS("1"), "list of objects"},
    {RESULTS("{\"verdict\": \"pass\"}"), "id"},
    {RESULTS("{\"id\": null, \"verdict\": \"pass\"}"), "id"},
    {RESULTS("{\"id\": \"a\", \"verdict\": \"passed\"}"), "verdict"},
    {RESULTS("{\"id\": \"a\", \"verdict\": \"pass\", \"covers\": [\"x\", 1]}"), "list of strings"},
    {RESULTS("{\"id\": \"a\", \"verdict\": \"pass\", \"cases\": -1}"), "cases"},
    {RESULTS("{\"id\": \"a\", \"verdict\": \"pass\"}, {\"id\": \"a\", \"verdict\": \"skip\"}"),
     "second result"},
    {RESULTS("{\"id\": \"a\", \"verdict\": \"fail\"}"), "\"certified\" is true"},
};

START_TEST(a_bad_report_is_refused_with_its_place_and_cause)
{
    conformance_report report;
    sw_error error;
    ck_assert(!parse(refused[_i][0], &report, &error));
    assert_contains(error.message, "run.json:1:");
    assert_contains(error.message, refused[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_report_of_any_bytes_reads_back_the_same);
    tcase_add_loop_test(tests, passed_follows_from_the_results_where_it_is_left_out, 0,
                        VERDICT_COUNT);
    tcase_add_loop_test(tests, a_bad_report_is_refused_with_its_place_and_cause, 0, COUNT(refused));
}
