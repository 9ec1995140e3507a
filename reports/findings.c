#include "reports/findings.h"

#include "reports/figure.h"
#include "support/alloc.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

outcome findings_outcome(const conformance_report *report, const vector_result *result)
{
    if (result->verdict == VERDICT_SKIP) {
        return OUTCOME_SKIPPED;
    }
    if (result->verdict == VERDICT_PASS) {
        return result->known_failing ? OUTCOME_STALE : OUTCOME_PASSED;
    }
    if (result->verdict == VERDICT_DIFFERS && !report->strict) {
        return OUTCOME_DIFFERS;
    }
    return result->known_failing ? OUTCOME_KNOWN : OUTCOME_FAILED;
}

size_t findings_count(const conformance_report *report, outcome wanted)
{
    size_t count = 0;
    for (size_t i = 0; i < report->result_count; i++) {
        count += findings_outcome(report, &report->results[i]) == wanted;
    }
    return count;
}

static char *cause_of(const vector_result *result, outcome kind)
{
    if (kind == OUTCOME_DIFFERS) {
        return list_join(&result->rulings, ", ");
    }
    const char *cause = kind == OUTCOME_SKIPPED  ? result->reason
                        : kind == OUTCOME_FAILED ? result->suspect
                                                 : NULL;
    return alloc_text(text_or(cause, ""));
}

static int compare_sizes(size_t left, size_t right)
{
    return (left > right) - (left < right);
}

static bool covers_its_suspect(const vector_result *result)
{
    return result->suspect != NULL && string_list_has(&result->covers, result->suspect);
}

/* The vector that involves least besides its suspect is the easiest to debug. */
static int compare_failures(const void *left_member, const void *right_member)
{
    const vector_result *left = *(const vector_result *const *)left_member;
    const vector_result *right = *(const vector_result *const *)right_member;
    int order = covers_its_suspect(right) - covers_its_suspect(left);
    order = order != 0 ? order : compare_sizes(left->covers.count, right->covers.count);
    order = order != 0 ? order : compare_sizes(left->code.count, right->code.count);
    return order != 0 ? order : (left > right) - (left < right);
}

static int compare_groups(const void *left_group, const void *right_group)
{
    const finding *left = left_group;
    const finding *right = right_group;
    int order = compare_sizes(left->rank, right->rank);
    order = order != 0 ? order : compare_sizes(right->count, left->count);
    return order != 0 ? order : strcmp(left->cause, right->cause);
}

/* Takes `cause`. `places` maps each cause to the index of its group. */
static finding *group_for(findings *groups, json_t *places, char *cause)
{
    const json_t *place = json_object_get(places, cause);
    if (place != NULL && groups->items != NULL) {
        free(cause);
        return &groups->items[json_integer_value(place)];
    }
    json_object_set_new_nocheck(places, cause, json_integer((json_int_t)groups->count));
    groups->items = alloc_grow(groups->items, groups->count, sizeof *groups->items);
    groups->items[groups->count] = (finding){.cause = cause, .rank = SIZE_MAX};
    return &groups->items[groups->count++];
}

static void add_member(finding *group, const vector_result *result)
{
    group->members = alloc_grow(group->members, group->count, sizeof(vector_result *));
    group->members[group->count++] = result;
}

static void rank_failures(findings *groups, const json_t *places, const string_list *suspects)
{
    for (size_t i = suspects->count; i-- > 0;) {
        const json_t *place = json_object_get(places, suspects->items[i]);
        if (place != NULL) {
            groups->items[json_integer_value(place)].rank = i;
        }
    }
    for (size_t i = 0; i < groups->count; i++) {
        finding *group = &groups->items[i];
        qsort(group->members, group->count, sizeof(vector_result *), compare_failures);
    }
}

findings findings_group(const conformance_report *report, outcome wanted)
{
    findings groups = {0};
    json_t *places = json_object();
    for (size_t i = 0; i < report->result_count; i++) {
        const vector_result *result = &report->results[i];
        if (findings_outcome(report, result) == wanted) {
            add_member(group_for(&groups, places, cause_of(result, wanted)), result);
        }
    }
    if (groups.count > 0) {
        if (wanted == OUTCOME_FAILED) {
            rank_failures(&groups, places, &report->suspects);
        }
        qsort(groups.items, groups.count, sizeof *groups.items, compare_groups);
    }
    json_decref(places);
    return groups;
}

findings findings_by_area(const conformance_report *report)
{
    findings groups = {0};
    json_t *places = json_object();
    for (size_t i = 0; i < report->result_count; i++) {
        const vector_result *result = &report->results[i];
        add_member(group_for(&groups, places, vector_result_area(result)), result);
    }
    json_decref(places);
    return groups;
}

void findings_free(findings *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        free(groups->items[i].cause);
        free(groups->items[i].members);
    }
    free(groups->items);
    *groups = (findings){0};
}

const char *findings_verdict(const conformance_report *report)
{
    if (report->partial) {
        return "INTERRUPTED";
    }
    if (report->passed) {
        return report->certified ? "CERTIFIED" : "PASSED";
    }
    bool blamed = findings_count(report, OUTCOME_FAILED) > 0;
    return report->problem != NULL && !blamed ? "STOPPED" : "FAILED";
}

text_style findings_style(const conformance_report *report)
{
    return report->partial ? STYLE_WARNING : report->passed ? STYLE_GOOD : STYLE_BAD;
}

static char *tally_text(const size_t counts[VERDICT_COUNT])
{
    static const char *const words[VERDICT_COUNT] = {
        [VERDICT_PASS] = "passed",  [VERDICT_FAIL] = "failed",    [VERDICT_DIFFERS] = "differed",
        [VERDICT_SKIP] = "skipped", [VERDICT_ERROR] = "in error",
    };
    sw_buffer text = {0};
    for (verdict value = 0; value < VERDICT_COUNT; value++) {
        size_t count = counts[value];
        if (count > 0) {
            sw_buffer_printf(&text, "%s%zu %s", text.size > 0 ? ", " : "", count, words[value]);
        }
    }
    sw_buffer_puts(&text, text.size > 0 ? "" : "no vector ran");
    return alloc_take(&text);
}

char *findings_tally(const conformance_report *report)
{
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < report->result_count; i++) {
        counts[report->results[i].verdict]++;
    }
    return tally_text(counts);
}

char *finding_tally(const finding *group)
{
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < group->count; i++) {
        counts[group->members[i]->verdict]++;
    }
    return tally_text(counts);
}

char *findings_brief(const vector_result *result)
{
    if (result->reason != NULL || result->difference_count == 0) {
        return alloc_text(text_or(result->reason, verdict_text(result->verdict)));
    }
    const difference *first = &result->differences[0];
    return alloc_printf("%s: expected %s, got %s", text_or(first->what, "?"),
                        text_or(first->expected, "nothing"), text_or(first->seen, "nothing"));
}
