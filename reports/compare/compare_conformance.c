#include "reports/compare/compare.h"

#include "reports/figure.h"
#include "reports/findings.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

/* In the order in which they are listed. */
typedef enum {
    CHANGE_FAILING,
    CHANGE_SKIPPED,
    CHANGE_VANISHED,
    CHANGE_HIDDEN,
    CHANGE_DIFFERS,
    CHANGE_KNOWN,
    CHANGE_RETIRED,
    CHANGE_FIXED,
    CHANGE_NONE
} change;

static const struct {
    const char *text;
    text_style style;
} changes[CHANGE_NONE] = {
    [CHANGE_FAILING] = {"newly failing", STYLE_BAD},
    [CHANGE_SKIPPED] = {"newly skipped", STYLE_BAD},
    [CHANGE_VANISHED] = {"vanished", STYLE_BAD},
    [CHANGE_HIDDEN] = {"not run, not fixed", STYLE_WARNING},
    [CHANGE_DIFFERS] = {"newly differs", STYLE_WARNING},
    [CHANGE_KNOWN] = {"new, known-failing", STYLE_WARNING},
    [CHANGE_RETIRED] = {"left the suite", STYLE_PLAIN},
    [CHANGE_FIXED] = {"newly fixed", STYLE_GOOD},
};

/* One vector in the two runs. It may be absent from either. */
typedef struct {
    const char *id;
    const vector_result *old;
    const vector_result *new;
    change change;
} pairing;

static bool texts_differ(const char *left, const char *right)
{
    return left != NULL && right != NULL && strcmp(left, right) != 0;
}

static bool was_cut_short(const conformance_report *report)
{
    return report->partial || report->problem != NULL;
}

/* Both runs are judged as strictly as the new one, so that --strict alone changes nothing. */
static bool is_broken(const conformance_report *new, const vector_result *result)
{
    outcome kind = findings_outcome(new, result);
    return kind == OUTCOME_FAILED || kind == OUTCOME_KNOWN;
}

static change classify_absence(const conformance_report *old, const conformance_report *new,
                               const vector_result *before)
{
    if (before->verdict == VERDICT_SKIP || was_cut_short(new)) {
        return CHANGE_NONE;
    }
    if (texts_differ(old->suite_digest, new->suite_digest) &&
        new->suite_size == new->result_count) {
        return CHANGE_RETIRED;
    }
    return is_broken(new, before) ? CHANGE_HIDDEN : CHANGE_VANISHED;
}

static change classify(const conformance_report *new, const vector_result *before,
                       const vector_result *after)
{
    bool ran = before != NULL && before->verdict != VERDICT_SKIP;
    bool was_broken = ran && is_broken(new, before);
    if (after->verdict == VERDICT_SKIP) {
        return !ran ? CHANGE_NONE : was_broken ? CHANGE_HIDDEN : CHANGE_SKIPPED;
    }
    if (is_broken(new, after)) {
        change fresh = !ran && after->known_failing ? CHANGE_KNOWN : CHANGE_FAILING;
        return was_broken ? CHANGE_NONE : fresh;
    }
    if (!ran || before->verdict == after->verdict) {
        return CHANGE_NONE;
    }
    return before->verdict == VERDICT_PASS ? CHANGE_DIFFERS : CHANGE_FIXED;
}

/* Returns one pairing for each result of the old run, then one for each of the new. */
static pairing *pair_results(const conformance_report *old, const conformance_report *new)
{
    pairing *pairs = alloc_array(old->result_count + new->result_count, sizeof *pairs);
    json_t *places = json_object();
    for (size_t i = 0; i < old->result_count; i++) {
        const vector_result *before = &old->results[i];
        pairs[i] = (pairing){before->id, before, NULL, classify_absence(old, new, before)};
        json_object_set_new_nocheck(places, before->id, json_integer((json_int_t)i));
    }
    for (size_t i = 0; i < new->result_count; i++) {
        const vector_result *after = &new->results[i];
        const vector_result *before = NULL;
        const json_t *place = json_object_get(places, after->id);
        if (place != NULL) {
            before = pairs[json_integer_value(place)].old;
            pairs[json_integer_value(place)].change = CHANGE_NONE;
        }
        pairs[old->result_count + i] =
            (pairing){after->id, before, after, classify(new, before, after)};
    }
    json_decref(places);
    return pairs;
}

static void add_change(table *rows, const pairing *pair)
{
    table_add_row(rows, changes[pair->change].style, changes[pair->change].text);
    table_add_cell(rows, pair->old != NULL ? verdict_text(pair->old->verdict) : "-");
    table_add_cell(rows, pair->new != NULL ? verdict_text(pair->new->verdict) : "-");
    table_add_cell(rows, pair->id);
}

static void add_doubt(comparison *result, const char *which, const conformance_report *report)
{
    if (was_cut_short(report)) {
        string_list_take(&result->doubts,
                         alloc_printf("the %s run is partial, with %zu result%s: %s", which,
                                      report->result_count, plural(report->result_count),
                                      text_or(report->problem, "it was interrupted")));
    }
}

static void add_notes(comparison *result, const conformance_report *old,
                      const conformance_report *new)
{
    if (new->suspects.count > 0) {
        char *names = list_join(&new->suspects, ", ");
        string_list_take(&result->notes, alloc_printf("the new run's suspects: %s", names));
        free(names);
    }
    if (texts_differ(old->suite_digest, new->suite_digest)) {
        string_list_add(&result->notes, "the runs used different sets of vectors");
    }
    if (texts_differ(old->constants_digest, new->constants_digest)) {
        string_list_add(&result->notes, "the runs used different constants");
    }
    if (old->strict != new->strict) {
        string_list_add(&result->notes, "only one run was strict; both are judged as the new one");
    }
}

comparison compare_conformance(const conformance_report *old, const conformance_report *new)
{
    static const table_column columns[] = {
        {"change", false}, {"old", false}, {"new", false}, {"vector", false}};
    comparison result = {.changes = TABLE_OF(columns)};
    if (new->problem != NULL && !new->partial && !was_cut_short(old)) {
        table_add_row(&result.changes, STYLE_BAD, "newly stopped");
        table_add_cell(&result.changes, findings_verdict(old));
        table_add_cell(&result.changes, findings_verdict(new));
        table_add_cell(&result.changes, "(the run as a whole)");
    }
    pairing *pairs = pair_results(old, new);
    for (change kind = 0; kind < CHANGE_NONE; kind++) {
        for (size_t i = 0; i < old->result_count + new->result_count; i++) {
            if (pairs[i].change == kind) {
                add_change(&result.changes, &pairs[i]);
            }
        }
    }
    free(pairs);
    add_doubt(&result, "old", old);
    add_doubt(&result, "new", new);
    add_notes(&result, old, new);
    return result;
}
