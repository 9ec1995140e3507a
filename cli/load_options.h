/* The options of `swimtest load`, and what they come to once they are checked. */
#ifndef CLI_LOAD_OPTIONS_H
#define CLI_LOAD_OPTIONS_H

#include "cli/command.h"
#include "loadgen/swarm.h"
#include "loadgen/threshold.h"
#include "reports/output.h"

typedef struct {
    load_settings load; /* but for the two rates, which are read from their texts */
    const char *rate;
    const char *arrivals;
    const char *scenario;
    text_list thresholds;
    uint64_t workers;
    text_list sources;
    text_list allow_redirect;
    const char *shard;
    const char *start_at;
    const char *metrics;
    const char *screenshot;
    uint64_t memory_kib;
    uint64_t work;
    report_paths paths; /* but for TAP */
    bool tap;
} load_options;

typedef struct {
    scenario scenario;
    load_settings load; /* the command line's */
    load_plan plan;
    threshold_set thresholds;
    bool is_builtin; /* the target is the built-in server, whose port is not yet known */
    route route;
    source_set sources;
    uint64_t shard, shards; /* 0 and 0 without --shard */
    uint64_t start_at;      /* since 1970, or 0 */
    endpoint metrics;
    report_paths paths;
} load_request;

/* Reads and checks all input, and sends nothing but name look-ups. Anything but STATUS_PASSED comes
 * with an error. Free the request either way. */
exit_status load_request_read(load_request *request, const invocation *call, sw_error *error);
void load_request_free(load_request *request);

#endif
