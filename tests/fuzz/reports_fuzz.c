/* Stored reports of both kinds, through everything that shows, compares or merges one. */
#include "reports/ci/checks.h"
#include "reports/compare/compare.h"
#include "reports/conformance_json.h"
#include "reports/html/html.h"
#include "reports/load_json.h"
#include "reports/prometheus.h"
#include "reports/terminal/terminal.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    sw_buffer markup;
    sw_buffer text;
    console out;
} outputs;

static void write_checks(check_list list, outputs *to)
{
    check_list_write_junit(&list, &to->markup);
    check_list_write_tap(&list, &to->text);
    check_list_free(&list);
}

static void print_comparison(comparison result, outputs *to)
{
    comparison_print(&to->out, &result);
    comparison_free(&result);
}

static void check_conformance(const document *doc, outputs *to)
{
    conformance_report report = {0};
    sw_error error = {0};
    if (!fuzz_accepted(conformance_json_read(doc, &report, &error), &error)) {
        return;
    }
    sw_buffer stored = {0};
    conformance_json_write(&report, &stored);
    document written;
    conformance_report again = {0};
    fuzz_require(document_parse(&written, "written.json", stored.data, stored.size, &error) &&
                     conformance_json_read(&written, &again, &error),
                 "a written conformance report can be read");
    html_write_conformance(&report, &to->markup);
    write_checks(check_list_of_conformance(&report), to);
    conformance_summary_print(&to->out, &report, true);
    print_comparison(compare_conformance(&report, &again), to);
    conformance_report_free(&report);
    conformance_report_free(&again);
    document_free(&written);
    sw_buffer_free(&stored);
}

static void check_load(const document *doc, outputs *to)
{
    load_report report = {0};
    sw_error error = {0};
    if (!fuzz_accepted(load_json_read(&report, doc, &error), &error)) {
        return;
    }
    sw_buffer stored = {0};
    load_json_write(&report, &stored);
    load_report again = {0};
    fuzz_require(load_json_parse(&again, stored.data, stored.size, &error),
                 "a written load report can be read");
    html_write_load(&report, &to->markup);
    prometheus_write(&report, &to->text);
    write_checks(check_list_of_load(&report), to);
    load_summary_print(&to->out, &report);
    load_report_merge(&again, &report);
    print_comparison(compare_load(&report, &again, (tolerance){0}), to);
    load_report_free(&report);
    load_report_free(&again);
    sw_buffer_free(&stored);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    document doc;
    sw_error error = {0};
    if (!fuzz_accepted(document_parse(&doc, "fuzz.json", data, size, &error), &error)) {
        return 0;
    }
    char *printed = NULL;
    size_t printed_size = 0;
    outputs to = {.out = {.stream = open_memstream(&printed, &printed_size)}};
    check_conformance(&doc, &to);
    check_load(&doc, &to);
    fuzz_require(fclose(to.out.stream) == 0 && !memchr(printed, '\x1B', printed_size),
                 "a report cannot send codes to a terminal");
    fuzz_require(!strstr(sw_buffer_text(&to.markup), "<script"), "a report cannot add markup");
    free(printed);
    sw_buffer_free(&to.markup);
    sw_buffer_free(&to.text);
    document_free(&doc);
    return 0;
}
