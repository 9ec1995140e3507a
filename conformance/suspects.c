#include "conformance/suspects.h"

#include "support/alloc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How much a vector says about a name. A pass says next to nothing for a name that it only uses,
 * since it seldom uses the corner that is broken. */
#define COVERED_AND_WRONG 1.2 /* a difference names it */
#define FIRST_COVERED 1.0
#define ALSO_COVERED 0.6
#define USED_BY_FAILURE 0.35
#define USED_BY_PASS 0.01

/* A flag, code or feature is seldom at fault but through the function or packet that takes it. */
#define OF_A_QUALIFIER 0.3

enum { RUNNERS_UP = 2, MOST_SUSPECTS = 12 };

typedef struct {
    double against[SW_NAME_COUNT];
    size_t covering[SW_NAME_COUNT]; /* vectors that cover it */
} tally;

typedef struct {
    sw_name name;
    double score;
} suspect;

typedef struct {
    conformance_report *report;
    const name_set *uses;
    tally passes;
    suspect found[MOST_SUSPECTS + RUNNERS_UP];
    size_t count;
} inquiry;

static bool is_open_failure(const vector_result *result)
{
    return verdict_is_failure(result->verdict) && result->suspect == NULL;
}

static double weigh_covered(const vector_result *result, size_t index)
{
    for (size_t i = 0; i < result->difference_count; i++) {
        /* Any exception shows in that register, whatever caused it. */
        if (strstr(result->differences[i].what, result->covers.items[index]) != NULL &&
            sw_name_parse(result->covers.items[index]) != SW_IO_EXCP_EX) {
            return COVERED_AND_WRONG;
        }
    }
    return index == 0 ? FIRST_COVERED : ALSO_COVERED;
}

static void count_vector(tally *sums, const vector_result *result, const name_set *uses,
                         double used)
{
    name_set covered = {0};
    for (size_t i = 0; i < result->covers.count; i++) {
        sw_name name = sw_name_parse(result->covers.items[i]);
        covered.has[name] = true;
        sums->against[name] += weigh_covered(result, i);
        sums->covering[name]++;
    }
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        sums->against[name] += uses->has[name] && !covered.has[name] ? used : 0;
    }
}

static bool is_qualifier(sw_name name)
{
    sw_group group = sw_name_group(name);
    return group != SW_GROUP_OPCODE && group != SW_GROUP_NATIVE && group != SW_GROUP_IO &&
           group != SW_GROUP_EVENT && group != SW_GROUP_PACKET && group != SW_GROUP_MEMORY;
}

/* Of the names that `least` or more of the tallied failures cover. SW_NO_NAME if none is left. */
static suspect best_of(const inquiry *job, const tally *failures, size_t least)
{
    name_set taken = {0};
    for (size_t i = 0; i < job->count; i++) {
        taken.has[job->found[i].name] = true;
    }
    suspect best = {SW_NO_NAME, 0};
    for (sw_name name = 0; name < SW_NAME_COUNT; name++) {
        double failed = failures->against[name];
        if (failures->covering[name] >= least && !taken.has[name]) {
            double score = failed / sqrt(failed + job->passes.against[name]);
            score *= is_qualifier(name) ? OF_A_QUALIFIER : 1;
            best = score > best.score ? (suspect){name, score} : best;
        }
    }
    return best;
}

/* Gives a suspect the failures that it explains, and tallies those that cover it. */
static void attribute(inquiry *job, sw_name name, tally *direct)
{
    for (size_t i = 0; i < job->report->result_count; i++) {
        vector_result *result = &job->report->results[i];
        bool covers = string_list_has(&result->covers, sw_name_text(name));
        if (!is_open_failure(result) || (!covers && !job->uses[i].has[name])) {
            continue;
        }
        result->suspect = alloc_text(sw_name_text(name));
        if (covers) {
            count_vector(direct, result, &job->uses[i], USED_BY_FAILURE);
        }
    }
}

static bool find_next(inquiry *job)
{
    tally failures = {0};
    for (size_t i = 0; i < job->report->result_count; i++) {
        if (is_open_failure(&job->report->results[i])) {
            count_vector(&failures, &job->report->results[i], &job->uses[i], USED_BY_FAILURE);
        }
    }
    suspect best = best_of(job, &failures, 1);
    if (best.name == SW_NO_NAME) {
        return false;
    }
    job->found[job->count++] = best;
    /* A name that half of the same vectors cover cannot be told from it. */
    tally direct = {0};
    attribute(job, best.name, &direct);
    for (size_t i = 0; i < RUNNERS_UP; i++) {
        suspect rival = best_of(job, &direct, (direct.covering[best.name] + 1) / 2);
        if (rival.name != SW_NO_NAME) {
            job->found[job->count++] = rival;
        }
    }
    return true;
}

/* Where places are left among the first few, a function that every failed vector calls is worth a
 * look, though none of its own vectors failed. */
static void add_common_functions(const inquiry *job)
{
    conformance_report *report = job->report;
    for (sw_name name = SW_CALL_NOOP + 1; name <= SW_CALL_DO_MULTICALL; name++) {
        bool common = job->count > 0 && report->suspects.count <= RUNNERS_UP;
        for (size_t i = 0; common && i < report->result_count; i++) {
            common = report->results[i].suspect == NULL || job->uses[i].has[name];
        }
        if (common) {
            string_list_add_once(&report->suspects, sw_name_text(name));
        }
    }
}

static int by_score(const void *a, const void *b)
{
    const suspect *left = a;
    const suspect *right = b;
    return left->score > right->score   ? -1
           : left->score < right->score ? 1
                                        : (int)left->name - (int)right->name;
}

void suspects_find(conformance_report *report, const name_set *uses)
{
    inquiry job = {.report = report, .uses = uses};
    for (size_t i = 0; i < report->result_count; i++) {
        if (report->results[i].verdict == VERDICT_PASS) {
            count_vector(&job.passes, &report->results[i], &uses[i], USED_BY_PASS);
        }
    }
    while (job.count < MOST_SUSPECTS && find_next(&job)) {
    }
    qsort(job.found, job.count, sizeof *job.found, by_score);
    for (size_t i = 0; i < job.count; i++) {
        string_list_add(&report->suspects, sw_name_text(job.found[i].name));
    }
    add_common_functions(&job);
}
