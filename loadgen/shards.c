#include "loadgen/shards.h"

#include "loadgen/digest.h"
#include "support/alloc.h"
#include "support/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 32 };

/* Starts further apart than a second get a warning. Past this share of the run as well, the server
 * cannot be said to have carried the whole load. */
#define TOLERATED_SKEW 0.1

static bool same_text(const char *a, const char *b)
{
    return strcmp(a != NULL ? a : "", b != NULL ? b : "") == 0;
}

static uint64_t fingerprint_of(const load_report *report)
{
    uint64_t digest = digest_number(DIGEST_START, report->started);
    digest = digest_number(digest, report->latency.max);
    digest = digest_number(digest, report->connect.max);
    digest = digest_number(digest, report->traffic.bytes_received);
    return digest_number(digest, report->generator.rss_bytes);
}

static bool check_report(const load_report *report, const char *path, sw_error *error)
{
    if (report->search.trial_count > 0) {
        return sw_fail(error, "%s is the report of a search, which cannot be merged", path);
    }
    if (report->latency.count < report->actions.answered) {
        return sw_fail(error, "%s lacks the histogram of its latencies, so it cannot be merged",
                       path);
    }
    if (report->shard_count > LOAD_MAX_SHARDS ||
        (report->shard > 0 && report->shard >= report->shard_count)) {
        return sw_fail(error, "%s claims to be shard %" PRIu64 "/%" PRIu64 ", which cannot be",
                       path, report->shard, report->shard_count);
    }
    return true;
}

static bool check_fit(const shard_set *set, const load_report *report, const char *path,
                      sw_error *error)
{
    const load_report *merged = &set->merged;
    const char *first = set->entries[0].path;
    if (report->shard_count != merged->shard_count) {
        return sw_fail(error,
                       "%s and %s are not shards of one run: they were split %" PRIu64
                       " and %" PRIu64 " ways",
                       first, path, merged->shard_count > 0 ? merged->shard_count : 1,
                       report->shard_count > 0 ? report->shard_count : 1);
    }
    if (report->shard_count > 0 && !load_report_same_plan(report, merged)) {
        return sw_fail(error,
                       "%s and %s are shards of different plans: give every shard the same "
                       "options, scenario, constants and seed",
                       first, path);
    }
    size_t steps = merged->step_count;
    for (size_t i = 0; i < report->step_count; i++) {
        steps += load_report_find_step(merged, report->steps[i].name) == NULL;
    }
    return steps <= LOAD_MAX_STEPS ||
           sw_fail(error, "with %s, there are more than %d step names", path, LOAD_MAX_STEPS);
}

static bool check_new(const shard_set *set, const load_report *report, const char *path,
                      sw_error *error)
{
    uint64_t fingerprint = fingerprint_of(report);
    for (size_t i = 0; i < set->count; i++) {
        const shard_entry *entry = &set->entries[i];
        if (report->shard_count > 0 && entry->shard == report->shard) {
            return sw_fail(error, "shard %" PRIu64 "/%" PRIu64 " is repeated: it is in %s and %s",
                           report->shard, report->shard_count, entry->path, path);
        }
        if (report->shard_count == 0 && entry->fingerprint == fingerprint) {
            return sw_fail(error, "one run is repeated: it is in %s and %s", entry->path, path);
        }
    }
    return true;
}

bool shard_set_add(shard_set *set, const load_report *report, const char *path, sw_error *error)
{
    if (!check_report(report, path, error) ||
        (set->count > 0 && !check_fit(set, report, path, error)) ||
        !check_new(set, report, path, error)) {
        return false;
    }
    if (set->count > 0 && !same_text(report->target, set->merged.target)) {
        string_list_add_once(&set->merged.warnings, "The merged runs had different targets.");
    }
    load_report_merge(&set->merged, report);
    for (size_t i = 0; i < report->threshold_count && set->thresholds.count < LOAD_MAX_SENTENCES;
         i++) {
        string_list_add_once(&set->thresholds, report->thresholds[i].text);
    }
    set->entries = alloc_grow(set->entries, set->count, sizeof *set->entries);
    set->entries[set->count++] =
        (shard_entry){alloc_text(path), report->shard, report->started, fingerprint_of(report)};
    return true;
}

static void name_absent_shards(shard_set *set)
{
    load_report *merged = &set->merged;
    bool *present = alloc_array(merged->shard_count + 1, sizeof *present);
    for (size_t i = 0; i < set->count; i++) {
        present[set->entries[i].shard] = true;
    }
    size_t absent = 0;
    for (uint64_t shard = 0; shard < merged->shard_count; shard++) {
        if (!present[shard] && absent++ < MOST_NAMED) {
            string_list_take(&merged->missing,
                             alloc_printf("Shard %" PRIu64 "/%" PRIu64 " is missing.", shard,
                                          merged->shard_count));
        }
    }
    if (absent > MOST_NAMED) {
        string_list_take(&merged->missing,
                         alloc_printf("%zu more shards are missing.", absent - MOST_NAMED));
    }
    free(present);
}

static void check_starts(shard_set *set)
{
    load_report *merged = &set->merged;
    const shard_entry *first = &set->entries[0];
    const shard_entry *last = first;
    for (size_t i = 1; i < set->count; i++) {
        first = set->entries[i].started < first->started ? &set->entries[i] : first;
        last = set->entries[i].started > last->started ? &set->entries[i] : last;
    }
    merged->started = first->started;
    double skew = (double)(last->started - first->started) / SECOND;
    double length = merged->ramp_s + merged->duration_s;
    if (skew <= fmin(1, length / 2)) {
        return;
    }
    char *sentence = alloc_printf("%s started %.1f s after %s, so for that long the server did not "
                                  "carry their loads at once. Give them one --start-at.",
                                  last->path, skew, first->path);
    string_list_take(skew > TOLERATED_SKEW * length ? &merged->missing : &merged->warnings,
                     sentence);
}

void shard_set_finish(shard_set *set)
{
    if (set->count > 0) {
        name_absent_shards(set);
        check_starts(set);
    }
    set->merged.shard = set->merged.shard_count = 0;
}

void shard_set_free(shard_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        free(set->entries[i].path);
    }
    free(set->entries);
    string_list_free(&set->thresholds);
    load_report_free(&set->merged);
    *set = (shard_set){0};
}
