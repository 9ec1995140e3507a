#include "conformance/suite/select.h"

#include "core/text.h"
#include "support/alloc.h"
#include "support/file.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LIST_SIZE = 1 << 20, LONGEST_PATTERN = 512 };

typedef enum { MARK_ONLY, MARK_SKIP, MARK_KNOWN_FAILING } mark;

static void mark_case(vector *each, size_t index, mark how)
{
    size_t count = vector_case_count(each);
    if (each->case_selected == NULL) {
        each->case_selected = alloc_array(count, sizeof(bool));
        memset(each->case_selected, each->selected, count);
    }
    each->case_selected[index] = how == MARK_ONLY;
    each->selected = memchr(each->case_selected, true, count) != NULL;
}

static void mark_vector(vector *each, mark how)
{
    if (how == MARK_KNOWN_FAILING) {
        each->known_failing = true;
        return;
    }
    each->selected = how == MARK_ONLY;
    free(each->case_selected);
    each->case_selected = NULL;
}

static bool mark_cases(vector *each, const char *pattern, mark how)
{
    bool matched = false;
    for (size_t i = 0; i < each->case_names.count; i++) {
        if (fnmatch(pattern, each->case_names.items[i], 0) != 0) {
            continue;
        }
        matched = true;
        if (how == MARK_KNOWN_FAILING) {
            mark_vector(each, how);
        } else {
            mark_case(each, i, how);
        }
    }
    return matched;
}

static bool fail_unmatched(const suite *set, const char *pattern, sw_error *error)
{
    sw_speller speller = {.word = pattern};
    for (size_t i = 0; i < set->count && set->vectors[i]->requested; i++) {
        sw_speller_offer(&speller, set->vectors[i]->id);
    }
    return sw_fail(error, "\"%s\" matches no vector; the nearest id is %s", pattern,
                   speller.nearest);
}

static bool apply(suite *set, const char *pattern, mark how, sw_error *error)
{
    if (strlen(pattern) > LONGEST_PATTERN) {
        return sw_fail(error, "a pattern is longer than %d characters", LONGEST_PATTERN);
    }
    char *id = alloc_text(pattern);
    char *cases = strchr(id, '#');
    if (cases != NULL) {
        *cases++ = '\0';
    }
    size_t length = strlen(id);
    if (length > 1 && id[length - 1] == '/') {
        id[length - 1] = '\0';
    }
    /* An exact id stands for itself alone, even if it is also the folder of others. */
    const vector *exact = suite_find(set, id);
    bool matched = false;
    for (size_t i = 0; i < set->count && set->vectors[i]->requested; i++) {
        vector *each = set->vectors[i];
        if (exact != NULL ? each != exact : fnmatch(id, each->id, FNM_LEADING_DIR) != 0) {
            continue;
        }
        if (cases == NULL) {
            mark_vector(each, how);
        }
        matched = cases == NULL || mark_cases(each, cases, how) || matched;
    }
    free(id);
    return matched || fail_unmatched(set, pattern, error);
}

bool suite_select(suite *set, const selection *filters, sw_error *error)
{
    for (size_t i = 0; i < set->count; i++) {
        set->vectors[i]->selected = set->vectors[i]->requested && filters->only_count == 0;
    }
    for (size_t i = 0; i < filters->only_count; i++) {
        if (!apply(set, filters->only[i], MARK_ONLY, error)) {
            return sw_fail(error, "--only %s", error->message);
        }
    }
    for (size_t i = 0; i < filters->skip_count; i++) {
        if (!apply(set, filters->skip[i], MARK_SKIP, error)) {
            return sw_fail(error, "--skip %s", error->message);
        }
    }
    bool any = false;
    bool any_attended = false;
    for (size_t i = 0; i < set->count; i++) {
        vector *each = set->vectors[i];
        any_attended = any_attended || (each->selected && each->attended);
        each->selected = each->selected && (filters->attended || !each->attended);
        any = any || each->selected;
    }
    return any || sw_fail(error, any_attended ? "the vectors chosen run only with --attended"
                                              : "the filters leave no vector to run");
}

bool suite_mark_known_failing(suite *set, const char *path, sw_error *error)
{
    sw_buffer text = {0};
    if (!file_read_text(path, MAX_LIST_SIZE, &text, error)) {
        sw_buffer_free(&text);
        return false;
    }
    char *content = alloc_take(&text);
    char *rest = content;
    bool good = true;
    for (size_t number = 1; good && rest != NULL; number++) {
        char *words = NULL;
        const char *pattern = strtok_r(strsep(&rest, "\n"), " \t", &words);
        if (pattern == NULL || pattern[0] == '#') {
            continue;
        }
        const char *more = strtok_r(NULL, " \t", &words);
        if (more != NULL && more[0] != '#') {
            good = sw_fail(error, "%s:%zu: one id a line; start a comment with #", path, number);
        } else if (!apply(set, pattern, MARK_KNOWN_FAILING, error)) {
            good = sw_fail(error, "%s:%zu: %s", path, number, error->message);
        }
    }
    free(content);
    return good;
}
