#include "reports/html/vectors.h"

#include "reports/escape.h"
#include "reports/figure.h"
#include "reports/findings.h"

#include <stdlib.h>

/* Anchors are numbered, since an id may hold anything. */
static size_t number_of(const conformance_report *report, const vector_result *result)
{
    return (size_t)(result - report->results);
}

static bool has_failure_entry(const vector_result *result)
{
    return result->verdict != VERDICT_PASS && result->verdict != VERDICT_SKIP;
}

static void write_badge(sw_buffer *out, const vector_result *result)
{
    const char *word = verdict_text(result->verdict);
    markup_printf(out, "<span class=\"badge %s\">%s</span> ", word, word);
}

void vector_write_link(sw_buffer *out, const conformance_report *report,
                       const vector_result *result)
{
    write_badge(out, result);
    markup_printf(out, "<a class=\"id\" href=\"#%s-%zu\">%s</a>",
                  has_failure_entry(result) ? "failure" : "vector", number_of(report, result),
                  result->id);
}

static void write_fact(sw_buffer *out, const char *label, const char *text)
{
    if (text != NULL && text[0] != '\0') {
        markup_printf(out, "<dt>%s</dt><dd>%s</dd>\n", label, text);
    }
}

static void write_list_fact(sw_buffer *out, const char *label, const string_list *list)
{
    char *text = list_join(list, ", ");
    write_fact(out, label, text);
    free(text);
}

static void write_grounds(sw_buffer *out, const vector_result *result)
{
    sw_buffer_puts(out, "<dl>\n");
    write_fact(out, "why", result->why);
    write_fact(out, "rests on", result->spec);
    write_list_fact(out, "open points", &result->rulings);
    write_list_fact(out, "covers", &result->covers);
    write_fact(out, "case", result->failed_case);
    if (result->cases > 1) {
        markup_printf(out, "<dt>cases</dt><dd>%zu of %zu went wrong</dd>\n", result->cases_failed,
                      result->cases);
    }
    write_fact(out, "given", result->inputs);
    write_fact(out, "what happened", result->reason);
    sw_buffer_puts(out, "</dl>\n");
}

static void write_differences(sw_buffer *out, const vector_result *result)
{
    if (result->difference_count == 0) {
        return;
    }
    sw_buffer_puts(out,
                   "<div class=\"scroll\"><table class=\"differences\">\n<thead><tr>"
                   "<th>difference</th><th>expected</th><th>seen</th></tr></thead>\n<tbody>\n");
    for (size_t i = 0; i < result->difference_count; i++) {
        const difference *found = &result->differences[i];
        markup_printf(out,
                      "<tr><td>%s</td><td class=\"good\">%s</td><td class=\"bad\">%s</td></tr>\n",
                      found->what, found->expected, found->seen);
    }
    sw_buffer_puts(out, "</tbody></table></div>\n");
}

static void write_block(sw_buffer *out, const char *title, const char *class, const char *text)
{
    if (text != NULL && text[0] != '\0') {
        markup_printf(out, "<h4>%s</h4>\n<pre class=\"%s\">%s</pre>\n", title, class, text);
    }
}

static void write_trace(sw_buffer *out, const string_list *trace)
{
    if (trace->count == 0) {
        return;
    }
    sw_buffer_puts(out, "<h4>Packets: &gt; sent, &lt; received</h4>\n<pre class=\"trace\">");
    for (size_t i = 0; i < trace->count; i++) {
        markup_printf(out, "<span class=\"%s\">%s</span>\n",
                      trace->items[i][0] == '<' ? "received" : "sent", trace->items[i]);
    }
    sw_buffer_puts(out, "</pre>\n");
}

void vector_write_failure(sw_buffer *out, const conformance_report *report,
                          const vector_result *result, bool open)
{
    char *brief = findings_brief(result);
    char *code = list_join(&result->code, "\n");
    markup_printf(out, "<details class=\"failure\"%s>\n<summary>", open ? " open" : "");
    write_badge(out, result);
    /* The anchor is inside, so that a link to it opens the entry. */
    markup_printf(out,
                  "<span class=\"id\">%s</span> <span class=\"brief\">%s</span></summary>\n"
                  "<div id=\"failure-%zu\">\n",
                  result->id, brief, number_of(report, result));
    write_grounds(out, result);
    write_differences(out, result);
    write_block(out, "Code", "code", code);
    write_trace(out, &result->trace);
    write_block(out, "The client printed", "output", result->client_output);
    write_block(out, "To run it again", "command", result->rerun);
    sw_buffer_puts(out, "</div>\n</details>\n");
    free(brief);
    free(code);
}

static void write_area(sw_buffer *out, const conformance_report *report, const finding *area)
{
    char *tally = finding_tally(area);
    markup_printf(out,
                  "<details class=\"area\">\n<summary><span class=\"id\">%s</span> "
                  "<span class=\"brief\">%s</span></summary>\n<ul class=\"vectors\">\n",
                  area->cause, tally);
    for (size_t i = 0; i < area->count; i++) {
        const vector_result *result = area->members[i];
        markup_printf(out, "<li id=\"vector-%zu\">", number_of(report, result));
        vector_write_link(out, report, result);
        markup_printf(out, "<p>%s", result->why);
        if (result->spec != NULL) {
            markup_printf(out, " (%s)", result->spec);
        }
        if (result->reason != NULL) {
            markup_printf(out, " <em>%s</em>", result->reason);
        }
        sw_buffer_puts(out, "</p></li>\n");
    }
    sw_buffer_puts(out, "</ul>\n</details>\n");
    free(tally);
}

void vectors_write_list(sw_buffer *out, const conformance_report *report)
{
    findings areas = findings_by_area(report);
    for (size_t i = 0; i < areas.count; i++) {
        write_area(out, report, &areas.items[i]);
    }
    findings_free(&areas);
}
