/* What a load run, or one worker's or shard's part of it, measured. Times are microseconds, and
 * moments count from the start of the run. Every string is on the heap and owned by the report, may
 * be NULL where it does not apply, and may hold any bytes that a user chose. A zeroed one is empty.
 */
#ifndef REPORTS_LOAD_REPORT_H
#define REPORTS_LOAD_REPORT_H

#include "core/buffer.h"
#include "core/names.h"
#include "reports/histogram.h"
#include "support/string_list.h"

enum {
    LOAD_MAX_INTERVALS = 1024,
    LOAD_MAX_EXCEPTION_SITES = 64,
    LOAD_MAX_STEPS = 256,
    LOAD_MAX_SENTENCES = 1024, /* in each list of a merged or stored report */
    LOAD_MAX_SHARDS = 65536
};
#define LOAD_NO_STEP SIZE_MAX

/* Why a client lost or never got a connection, or was ended. An action that times out is not one.
 */
#define LOAD_ERRORS(X)                                                                             \
    X(REFUSED, "connection refused")                                                               \
    X(RESET, "connection reset")                                                                   \
    X(CLOSED_AFTER_ACCEPT, "closed after accept")                                                  \
    X(CLOSED, "closed by server")                                                                  \
    X(TIMED_OUT, "timed out")                                                                      \
    X(UNREACHABLE, "unreachable")                                                                  \
    X(MALFORMED, "malformed packet")                                                               \
    X(FATAL_EXCEPTION, "fatal exception")                                                          \
    X(BUDGET, "budget passed")                                                                     \
    X(REDIRECT_REFUSED, "redirect refused")                                                        \
    X(OUT_OF_PORTS, "out of ports")                                                                \
    X(OUT_OF_FILES, "out of files")                                                                \
    X(OTHER, "other socket error")

#define LOAD_ERROR_ENUMERATOR(name, text) LOAD_ERROR_##name,
typedef enum { LOAD_ERRORS(LOAD_ERROR_ENUMERATOR) LOAD_ERROR_COUNT } load_error;
#undef LOAD_ERROR_ENUMERATOR

typedef enum {
    ACTION_ANSWERED,
    ACTION_TIMED_OUT,
    ACTION_LOST,  /* its connection, or the run, ended first */
    ACTION_UNSENT /* its client was not ready, or still awaited an earlier answer */
} action_outcome;

/* Once a run is over, planned = sent + unsent, and sent = answered + timed_out + lost. */
typedef struct {
    uint64_t planned, sent, answered, timed_out, lost, unsent;
} action_counts;

typedef struct {
    uint64_t packets_sent, packets_received, bytes_sent, bytes_received;
} traffic_counts;

typedef struct {
    uint64_t asked;       /* the most that the plan holds at once; 0 with open arrivals */
    uint64_t peak;        /* the most that were connected at once */
    uint64_t sessions;    /* clients started */
    uint64_t finished;    /* that came to the end of their steps */
    uint64_t failed;      /* that had at least one error */
    uint64_t dropped;     /* arrivals that were never started, for want of room */
    uint64_t connections; /* made, with reconnects and redirects */
    uint64_t redirects;
} client_counts;

typedef struct {
    uint64_t opcodes, frames, frames_late, exceptions, cache_hits, cache_misses;
} vm_counts;

/* A summary of a histogram, in milliseconds. */
typedef struct {
    bool present; /* false with no samples */
    double min, mean, p50, p90, p95, p99, p999, max;
} latency_summary;

/* What happened in one interval. Actions count in the interval in which they were planned. */
typedef struct {
    uint64_t clients; /* the most connected at once; the engine sets it for every interval */
    uint64_t errors;
    action_counts actions;
    traffic_counts traffic;
    histogram latency; /* coarse, from the planned time */
} load_interval;

/* Intervals last a second, and double whenever there would be more than LOAD_MAX_INTERVALS. */
typedef struct {
    unsigned doublings; /* an interval lasts SECOND << doublings */
    uint64_t connected; /* clients at the latest moment */
    load_interval *intervals;
    size_t count;
} load_series;

/* Scenario steps of one name. */
typedef struct {
    char *name;
    action_counts actions;
    histogram latency;
    histogram send_latency;
} step_result;

typedef struct {
    sw_name kind;     /* an SW_EXCP_ name */
    sw_name native;   /* or SW_NO_NAME */
    uint32_t pc;      /* with the two above, it identifies the site */
    uint32_t address; /* the lowest seen */
    uint64_t count;
} exception_site;

typedef struct {
    char *text; /* as the user wrote it */
    char *seen; /* such as "61.2 ms" or "no samples" */
    bool passed;
} threshold_result;

typedef struct {
    bool saturated; /* it, not the server, was the limit */
    char *reason;   /* a sentence that says how, if so */
    uint64_t workers;
    double cpu_s;
    double busiest; /* the largest share of one core that a worker used, from 0 to 1 */
    uint64_t rss_bytes;
    histogram lag; /* how late the event loop ran */
} generator_watch;

typedef struct {
    double load;
    bool passed;
    bool saturated;
    double rate;   /* achieved */
    double p99_ms; /* negative with no samples */
    char *reason;  /* why it did not pass */
} search_trial;

/* A run was a search if it has trials. The rest of the report is that of the best trial, or of the
 * last if none passed. */
typedef struct {
    char *varied;     /* "clients", "rate" or "arrivals" */
    double best;      /* the highest load that passed; 0 if none did */
    char *conclusion; /* a sentence */
    search_trial *trials;
    size_t trial_count;
} search_result;

typedef struct {
    /* Set by verdict_judge. */
    string_list reasons; /* sentences: why it did not pass */
    string_list notes;   /* sentences: what the verdict leaves out; show them as warnings */
    threshold_result *thresholds;
    size_t threshold_count;
    bool passed;

    /* How the run ended. */
    bool partial;         /* interrupted */
    char *aborted;        /* the threshold that stopped it early */
    string_list missing;  /* sentences: a worker that died, a shard that is absent */
    string_list warnings; /* sentences */

    /* What was run. */
    char *version;
    char *target;
    char *scenario; /* its name; NULL for none */
    char *digest;   /* of the whole plan, the same in every shard */
    uint64_t seed;
    uint64_t shard;       /* from 0 */
    uint64_t shard_count; /* 0 for a whole run */
    uint64_t started;     /* since 1970 */
    uint64_t timeout;
    double ramp_s;
    double duration_s; /* after the ramp; less than planned if it was cut short */
    double active_s;   /* the time in which actions were planned, over which rates are taken */
    double rate_asked; /* this part's actions a second; 0 if none was set */
    bool rate_max;

    client_counts clients;
    action_counts actions;
    uint64_t inputs;  /* scenario inputs that await nothing, and so are not actions */
    uint64_t unasked; /* with no scenario: packets that answered no action */
    traffic_counts traffic;
    vm_counts vm;
    uint64_t errors[LOAD_ERROR_COUNT];
    exception_site exceptions[LOAD_MAX_EXCEPTION_SITES]; /* vm.exceptions counts any others too */
    size_t exception_count;

    histogram latency;      /* from the planned time */
    histogram send_latency; /* from the time of sending */
    histogram connect;      /* these three run from the start of a connection attempt */
    histogram first_packet;
    histogram ready;
    latency_summary stated; /* `latency_ms` of a stored report that has no histogram */

    step_result *steps;
    size_t step_count;
    load_series series;
    generator_watch generator;
    search_result search;
    sw_buffer screenshot; /* a PNG file, or empty */
} load_report;

/* Leaves it zeroed. */
void load_report_free(load_report *report);

/* Drops all that verdict_judge sets. */
void load_report_clear_verdict(load_report *report);

/* Recording. `step` indexes `steps`, or is LOAD_NO_STEP. Each action is first `sent` and later
 * `settled`, or only settled as ACTION_UNSENT, whose `sent` time is ignored. A timed-out action is
 * a latency sample of the time it waited; so is a lost or unsent one that waited `timeout`. */
void load_report_action_sent(load_report *report, size_t step, uint64_t planned);
void load_report_action_settled(load_report *report, size_t step, action_outcome outcome,
                                uint64_t planned, uint64_t sent, uint64_t now);

/* Settles `count` unsent actions at once, taking all as planned at one moment. */
void load_report_actions_unsent(load_report *report, size_t step, uint64_t count, uint64_t planned,
                                uint64_t now);
void load_report_add_traffic(load_report *report, const traffic_counts *traffic, uint64_t now);
void load_report_add_error(load_report *report, load_error cause, uint64_t now);

/* Call it whenever the number connected changes, and at least once a second. */
void load_report_set_clients(load_report *report, uint64_t connected, uint64_t now);

/* Adds `site->count` to the site, if there is room for it, and to vm.exceptions. */
void load_report_add_exception(load_report *report, const exception_site *site);

/* The index of the step with this name, which is added if it is new. */
size_t load_report_step(load_report *report, const char *name);

/* Adds a part that ran beside those already in `report`, from the same start: another worker or
 * shard. What was run is taken from the first part that states it. The verdict is not merged. */
void load_report_merge(load_report *report, const load_report *part);

/* False if both state the digest of a plan, and not the same. */
bool load_report_same_plan(const load_report *a, const load_report *b);

/* Reading. */
const step_result *load_report_find_step(const load_report *report, const char *name); /* or NULL */
const char *load_error_text(load_error cause);
uint64_t load_report_error_total(const load_report *report);
double load_report_per_second(const load_report *report, uint64_t actions);
double load_report_rate(const load_report *report); /* actions answered a second */
latency_summary latency_summarize(const histogram *times);
latency_summary step_result_latency(const step_result *step); /* absent with no answer, as below */

/* The summary of `latency`, or `stated` where that is all there is. It is absent if no action was
 * answered, since the samples then show only how long the generator waited. */
latency_summary load_report_latency(const load_report *report);

/* The interval that holds a moment, which is added if need be. Valid until the next call. */
load_interval *load_series_at(load_series *series, uint64_t moment);
void load_series_merge(load_series *series, const load_series *other);
void load_series_truncate(load_series *series, size_t count); /* keeps at most the first `count` */
void load_series_free(load_series *series);

#endif
