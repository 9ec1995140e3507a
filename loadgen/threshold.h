/* Limits on a report's metrics, such as "p99<50ms", "login.failed<1%" or "errors==0 abort". */
#ifndef LOADGEN_THRESHOLD_H
#define LOADGEN_THRESHOLD_H

#include "reports/load_report.h"

enum { THRESHOLD_MAX_COUNT = 256, THRESHOLD_MAX_LENGTH = 256 };

typedef struct threshold threshold;

/* A zeroed one is empty. */
typedef struct {
    threshold *items;
    size_t count;
} threshold_set;

/* Adds a threshold, unless the same text is there. It may name one of `step_names`. The message of
 * a failure quotes the text and gives the nearest spelling. */
bool threshold_set_add(threshold_set *set, const char *text, const string_list *step_names,
                       sw_error *error);
void threshold_set_free(threshold_set *set);

/* Clears the report's verdict, and sets its threshold results. One with no samples fails. */
void threshold_set_judge(const threshold_set *set, load_report *report);

/* For a report so far, `elapsed` microseconds into the run: the text of a threshold marked "abort"
 * that is broken, or NULL. Put a copy in the final report's `aborted`. */
const char *threshold_set_abort(const threshold_set *set, const load_report *report,
                                uint64_t elapsed);

#endif
