#include "reports/conformance_report.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

void vector_result_free(vector_result *result)
{
    for (size_t i = 0; i < result->difference_count; i++) {
        free(result->differences[i].what);
        free(result->differences[i].expected);
        free(result->differences[i].seen);
    }
    free(result->differences);
    free(result->id);
    free(result->why);
    free(result->spec);
    free(result->reason);
    free(result->failed_case);
    free(result->inputs);
    free(result->client_output);
    free(result->rerun);
    free(result->suspect);
    string_list_free(&result->covers);
    string_list_free(&result->rulings);
    string_list_free(&result->code);
    string_list_free(&result->trace);
    *result = (vector_result){0};
}

void conformance_report_free(conformance_report *report)
{
    for (size_t i = 0; i < report->result_count; i++) {
        vector_result_free(&report->results[i]);
    }
    for (size_t i = 0; i < report->feature_count; i++) {
        free(report->features[i].name);
        free(report->features[i].value);
    }
    free(report->results);
    free(report->features);
    free(report->problem);
    free(report->version);
    free(report->client);
    free(report->byte_order);
    free(report->constants);
    free(report->constants_digest);
    free(report->suite);
    free(report->suite_digest);
    string_list_free(&report->notes);
    string_list_free(&report->suspects);
    *report = (conformance_report){0};
}

char *vector_result_area(const vector_result *result)
{
    return alloc_printf("%.*s", (int)strcspn(result->id, "/"), result->id);
}

size_t conformance_report_count(const conformance_report *report, verdict value)
{
    size_t count = 0;
    for (size_t i = 0; i < report->result_count; i++) {
        count += report->results[i].verdict == value;
    }
    return count;
}

const char *verdict_text(verdict value)
{
    static const char *const texts[VERDICT_COUNT] = {"pass", "fail", "differs", "skip", "error"};
    return texts[value];
}
