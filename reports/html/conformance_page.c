#include "reports/html/html.h"

#include "reports/escape.h"
#include "reports/figure.h"
#include "reports/findings.h"
#include "reports/html/page.h"
#include "reports/html/vectors.h"

#include <stdlib.h>

static void write_banner(sw_buffer *out, const conformance_report *report)
{
    char *tally = findings_tally(report);
    page_begin(out,
               report->certified ? "Swimmer conformance certificate" : "Swimmer conformance report",
               findings_verdict(report), findings_style(report), tally);
    free(tally);
    string_list trouble = {0};
    if (report->partial) {
        string_list_add(&trouble, "The run was interrupted, so these results are partial.");
    }
    if (report->problem != NULL) {
        string_list_add(&trouble, report->problem);
    }
    page_sentences(out, STYLE_BAD, &trouble);
    string_list_free(&trouble);
    page_sentences(out, STYLE_PLAIN, &report->notes);
    if (report->suspects.count > 0) {
        sw_buffer_puts(out, "<p class=\"suspects\">Suspects, likeliest first:");
        for (size_t i = 0; i < report->suspects.count; i++) {
            markup_printf(out, " <code>%s</code>", report->suspects.items[i]);
        }
        sw_buffer_puts(out, "</p>\n");
    }
    if (findings_count(report, OUTCOME_FAILED) > 0) {
        sw_buffer_puts(out,
                       "<p class=\"suspects\"><a href=\"#failures\">Go to the failures</a></p>\n");
    }
    page_end_banner(out);
}

static void write_tiles(sw_buffer *out, const conformance_report *report)
{
    static const text_style styles[VERDICT_COUNT] = {
        [VERDICT_PASS] = STYLE_GOOD,       [VERDICT_FAIL] = STYLE_BAD,
        [VERDICT_DIFFERS] = STYLE_WARNING, [VERDICT_SKIP] = STYLE_PLAIN,
        [VERDICT_ERROR] = STYLE_BAD,
    };
    sw_buffer_puts(out, "<div class=\"tiles\">\n");
    for (verdict value = 0; value < VERDICT_COUNT; value++) {
        size_t count = conformance_report_count(report, value);
        page_tile(out, count > 0 ? styles[value] : STYLE_DIM, figure_count(count).text,
                  verdict_text(value));
    }
    sw_buffer_puts(out, "</div>\n");
}

static void add_fact(table *facts, const char *label, const char *value)
{
    if (value != NULL) {
        table_add_row(facts, STYLE_PLAIN, label);
        table_add_cell(facts, value);
    }
}

static void add_extent(table *facts, const conformance_report *report)
{
    size_t cases = 0;
    size_t skipped = conformance_report_count(report, VERDICT_SKIP);
    for (size_t i = 0; i < report->result_count; i++) {
        cases += report->results[i].verdict != VERDICT_SKIP ? report->results[i].cases : 0;
    }
    sw_buffer text = {0};
    sw_buffer_printf(&text, "%s ran", figure_count(report->result_count - skipped).text);
    if (cases > 0) {
        sw_buffer_printf(&text, " (%s case%s)", figure_count(cases).text, plural(cases));
    }
    sw_buffer_printf(&text, ", %s skipped", figure_count(skipped).text);
    if (report->suite_size > report->result_count) {
        sw_buffer_printf(&text, ", %s left out",
                         figure_count(report->suite_size - report->result_count).text);
    }
    add_fact(facts, "vectors", sw_buffer_text(&text));
    sw_buffer_free(&text);
}

static void write_features(sw_buffer *out, const conformance_report *report)
{
    if (report->feature_count == 0) {
        return;
    }
    sw_buffer_puts(out, "<h3>Features that the client gave</h3>\n<ul class=\"features\">\n");
    for (size_t i = 0; i < report->feature_count; i++) {
        markup_printf(out, "<li>%s <b>%s</b></li>\n", report->features[i].name,
                      report->features[i].value);
    }
    sw_buffer_puts(out, "</ul>\n");
}

static void write_links(sw_buffer *out, const conformance_report *report, const finding *group)
{
    sw_buffer_puts(out, "<ul class=\"vectors\">\n");
    for (size_t i = 0; i < group->count; i++) {
        sw_buffer_puts(out, "<li>");
        vector_write_link(out, report, group->members[i]);
        sw_buffer_puts(out, "</li>\n");
    }
    sw_buffer_puts(out, "</ul>\n");
}

static void write_skipped(sw_buffer *out, const conformance_report *report)
{
    findings groups = findings_group(report, OUTCOME_SKIPPED);
    sw_buffer_puts(out, groups.count > 0 ? "<h3>What was skipped</h3>\n" : "");
    for (size_t i = 0; i < groups.count; i++) {
        const finding *group = &groups.items[i];
        markup_printf(out, "<details>\n<summary><b>%zu vector%s:</b> %s</summary>\n", group->count,
                      plural(group->count),
                      group->cause[0] != '\0' ? group->cause : "no reason given");
        write_links(out, report, group);
        sw_buffer_puts(out, "</details>\n");
    }
    findings_free(&groups);
}

static void write_certificate(sw_buffer *out, const conformance_report *report)
{
    static const table_column columns[2] = {0};
    table facts = TABLE_OF(columns);
    add_fact(&facts, "client", report->client);
    add_fact(&facts, "byte order", report->byte_order);
    add_fact(&facts, "constants", report->constants);
    add_fact(&facts, "constants digest", report->constants_digest);
    add_fact(&facts, "suite", report->suite);
    add_fact(&facts, "suite version", report->version);
    add_fact(&facts, "suite digest", report->suite_digest);
    add_extent(&facts, report);
    add_fact(&facts, "open points",
             report->strict ? "must follow the rulings (--strict)" : "may differ from the rulings");
    add_fact(&facts, "started", report->started > 0 ? figure_date(report->started).text : NULL);
    add_fact(&facts, "took",
             report->duration_s > 0 ? figure_seconds(report->duration_s).text : NULL);
    page_begin_section(out, "certificate", "What was tested",
                       "The client was judged over its socket alone, so pixels and sound were not "
                       "seen by the harness.");
    page_table(out, &facts);
    write_features(out, report);
    write_skipped(out, report);
    page_end_section(out);
    table_free(&facts);
}

typedef struct {
    outcome kind;
    const char *id;
    const char *title;
    const char *note;
    const char *cause; /* what each group's cause is; NULL if there is only one group */
} finding_section;

static void write_group(sw_buffer *out, const conformance_report *report,
                        const finding_section *section, const finding *group, bool open_first)
{
    if (section->cause != NULL) {
        markup_printf(out, "<h3>%s %s <small>%zu vector%s</small></h3>\n", section->cause,
                      group->cause[0] != '\0' ? group->cause : "unknown", group->count,
                      plural(group->count));
    }
    if (section->kind == OUTCOME_STALE) {
        write_links(out, report, group);
        return;
    }
    for (size_t i = 0; i < group->count; i++) {
        vector_write_failure(out, report, group->members[i], open_first && i == 0);
    }
}

static void write_findings(sw_buffer *out, const conformance_report *report,
                           const finding_section *section)
{
    findings groups = findings_group(report, section->kind);
    if (groups.count > 0) {
        page_begin_section(out, section->id, section->title, section->note);
        for (size_t i = 0; i < groups.count; i++) {
            write_group(out, report, section, &groups.items[i],
                        i == 0 && section->kind == OUTCOME_FAILED);
        }
        page_end_section(out);
    }
    findings_free(&groups);
}

void html_write_conformance(const conformance_report *report, sw_buffer *out)
{
    static const finding_section sections[] = {
        {OUTCOME_FAILED, "failures", "Failures", NULL, "Suspect"},
        {OUTCOME_STALE, "stale", "Known-failing, but now passing",
         "These fail the run until they are taken off the list.", NULL},
        {OUTCOME_KNOWN, "known", "Known-failing",
         "These do not fail the run, but they keep the client from being certified.", NULL},
        {OUTCOME_DIFFERS, "differs", "Differences on open points",
         "The specification leaves these free, so only --strict fails them.", "Ruling"},
    };
    write_banner(out, report);
    write_tiles(out, report);
    write_certificate(out, report);
    page_begin_section(
        out, "coverage", "Verdict for each name",
        "A name takes the worst verdict among its vectors that ran. Select it to see them.");
    vectors_write_grid(out, report);
    page_end_section(out);
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        write_findings(out, report, &sections[i]);
    }
    if (report->result_count > 0) {
        page_begin_section(out, "all", "All vectors", NULL);
        vectors_write_list(out, report);
        page_end_section(out);
    }
    page_end(out, report->version, report->started);
}
