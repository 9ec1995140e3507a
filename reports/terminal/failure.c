#include "reports/terminal/failure.h"

#include "reports/figure.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_GROUNDS = 8, MAX_CODE_LINES = 24, MAX_DIFFERENCES = 8, MAX_OUTPUT_LINES = 12 };

static void print_heading(console *out, const vector_result *result)
{
    static const char *const labels[VERDICT_COUNT] = {"PASS", "FAIL", "DIFFERS", "SKIP", "ERROR"};
    console_print(out, result->verdict == VERDICT_DIFFERS ? STYLE_WARNING : STYLE_BAD, "%s",
                  labels[result->verdict]);
    console_print(out, STYLE_BOLD, " %s", text_or(result->failed_case, result->id));
    string_list grounds = {0};
    char *spec = alloc_text(result->spec);
    for (char *rest = spec; rest != NULL;) {
        const char *section = strsep(&rest, ",");
        string_list_add_once(&grounds, section + strspn(section, " "));
    }
    free(spec);
    const string_list *lists[] = {&result->rulings, &result->covers};
    for (size_t list = 0; list < sizeof lists / sizeof(string_list *); list++) {
        for (size_t i = 0; i < lists[list]->count && grounds.count < MAX_GROUNDS; i++) {
            string_list_add_once(&grounds, lists[list]->items[i]);
        }
    }
    for (size_t i = 0; i < grounds.count; i++) {
        console_print(out, STYLE_PLAIN, "%s%s%s", i == 0 ? "  (" : ", ", grounds.items[i],
                      i + 1 == grounds.count ? ")" : "");
    }
    console_end_line(out);
    string_list_free(&grounds);
}

static size_t shown_of(size_t count, size_t limit, bool whole)
{
    return whole || count <= limit ? count : limit;
}

static void print_code(console *out, const vector_result *result, bool whole)
{
    const string_list *code = &result->code;
    if (code->count == 1 && result->inputs != NULL) {
        console_line(out, STYLE_PLAIN, "    %s      %s", code->items[0], result->inputs);
        return;
    }
    size_t shown = shown_of(code->count, MAX_CODE_LINES, whole);
    for (size_t i = 0; i < shown; i++) {
        console_quote(out, STYLE_PLAIN, "    ", code->items[i]);
    }
    if (shown < code->count) {
        console_line(out, STYLE_DIM, "    ... and %zu more", code->count - shown);
    }
    if (result->inputs != NULL) {
        console_line(out, STYLE_PLAIN, "  given: %s", result->inputs);
    }
}

static void print_differences(console *out, const vector_result *result, bool whole)
{
    size_t shown = shown_of(result->difference_count, MAX_DIFFERENCES, whole);
    for (size_t i = 0; i < shown; i++) {
        const difference *found = &result->differences[i];
        console_print(out, STYLE_PLAIN, "  %s: expected ", text_or(found->what, "?"));
        console_print(out, STYLE_GOOD, "%s", text_or(found->expected, "nothing"));
        console_print(out, STYLE_PLAIN, ", got ");
        console_line(out, STYLE_BAD, "%s", text_or(found->seen, "nothing"));
    }
    if (shown < result->difference_count) {
        console_line(out, STYLE_DIM, "  ... and %zu more", result->difference_count - shown);
    }
}

static const char *last_lines(const char *text, size_t count)
{
    for (size_t at = strlen(text) - 1; at > 0; at--) {
        if (text[at - 1] == '\n' && --count == 0) {
            return text + at;
        }
    }
    return text;
}

static void print_evidence(console *out, const vector_result *result, bool whole)
{
    if (whole && result->trace.count > 0) {
        console_line(out, STYLE_PLAIN, "  packets (> sent, < received):");
        for (size_t i = 0; i < result->trace.count; i++) {
            console_line(out, STYLE_DIM, "    %s", result->trace.items[i]);
        }
    }
    const char *output = result->client_output;
    if (output != NULL && output[0] != '\0') {
        console_line(out, STYLE_PLAIN, "  the client printed:");
        console_quote(out, STYLE_DIM, "    | ",
                      whole ? output : last_lines(output, MAX_OUTPUT_LINES));
    }
}

void failure_print(console *out, const vector_result *result, bool whole)
{
    print_heading(out, result);
    console_quote(out, STYLE_PLAIN, "  ", text_or(result->why, ""));
    print_code(out, result, whole);
    print_differences(out, result, whole);
    console_quote(out, STYLE_WARNING, "  ", text_or(result->reason, ""));
    if (result->cases > 1 && result->cases_failed > 0) {
        console_line(out, STYLE_PLAIN, "  %zu of its %zu cases went wrong", result->cases_failed,
                     result->cases);
    }
    print_evidence(out, result, whole);
    if (result->rerun != NULL) {
        console_line(out, STYLE_PLAIN, "  again: %s", result->rerun);
    }
}
