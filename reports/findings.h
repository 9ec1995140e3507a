/* What a conformance report's results mean for the run. Every format goes by this, so they agree.
 */
#ifndef REPORTS_FINDINGS_H
#define REPORTS_FINDINGS_H

#include "reports/conformance_report.h"
#include "reports/table.h"

typedef enum {
    OUTCOME_PASSED,
    OUTCOME_SKIPPED,
    OUTCOME_DIFFERS, /* and the run is not strict */
    OUTCOME_KNOWN,   /* it failed, as the known-failing list says */
    OUTCOME_STALE,   /* it is on that list but did not fail, which fails the run */
    OUTCOME_FAILED
} outcome;

outcome findings_outcome(const conformance_report *report, const vector_result *result);
size_t findings_count(const conformance_report *report, outcome wanted);

typedef struct {
    char *cause; /* empty if none is known */
    const vector_result **members;
    size_t count;
    size_t rank; /* among the report's suspects */
} finding;

typedef struct {
    finding *items;
    size_t count;
} findings;

/* The results with one outcome, grouped by cause. Failures go by suspect, likeliest first, each
 * led by the vectors that show it most directly. `differs` goes by rulings and `skip` by reason,
 * the largest group first. The groups point into the report. */
findings findings_group(const conformance_report *report, outcome wanted);

/* All results, with the area as the cause, in the order in which they came. */
findings findings_by_area(const conformance_report *report);

void findings_free(findings *groups);

/* "CERTIFIED", "PASSED", "FAILED", "STOPPED" or "INTERRUPTED". */
const char *findings_verdict(const conformance_report *report);
text_style findings_style(const conformance_report *report);

/* Such as "410 passed, 2 failed, 5 skipped", on the heap. */
char *findings_tally(const conformance_report *report);
char *finding_tally(const finding *group);

/* One line on what went wrong with a vector, on the heap. */
char *findings_brief(const vector_result *result);

#endif
