/* Joins the stored reports of a run's shards, and checks that they make one whole run. */
#ifndef LOADGEN_SHARDS_H
#define LOADGEN_SHARDS_H

#include "reports/load_report.h"

typedef struct {
    char *path;
    uint64_t shard;
    uint64_t started;
    uint64_t fingerprint; /* tells a copy of a report from another run */
} shard_entry;

/* A zeroed one is empty. */
typedef struct {
    load_report merged;
    string_list thresholds; /* all that the reports were judged by */
    shard_entry *entries;
    size_t count;
} shard_set;

/* Refuses a report that is already there, or that belongs to another plan. Runs that were not
 * sharded can be joined too, as long as none was. */
bool shard_set_add(shard_set *set, const load_report *report, const char *path, sw_error *error);

/* Makes `merged` a whole run, ready for verdict_judge. Shards that are absent, or that did not run
 * at the same time as the rest, are named in its `missing`. */
void shard_set_finish(shard_set *set);
void shard_set_free(shard_set *set);

#endif
