/* What changed between two runs of one kind. */
#ifndef REPORTS_COMPARE_COMPARE_H
#define REPORTS_COMPARE_COMPARE_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"
#include "reports/terminal/console.h"
#include "support/status.h"

/* A figure has changed if it moved by more than `percent`; a latency, by more than `margin_ms` too.
 */
typedef struct {
    double percent;
    double margin_ms;
} tolerance;

typedef struct {
    table changes;      /* a regression is STYLE_BAD, and an improvement STYLE_GOOD */
    string_list doubts; /* sentences: why a regression might have gone unseen */
    string_list notes;  /* sentences */
    bool misleading;    /* what looks like a regression may be the generator's doing */
} comparison;

comparison compare_conformance(const conformance_report *old, const conformance_report *new);
comparison compare_load(const load_report *old, const load_report *new, tolerance allowed);
void comparison_free(comparison *result);

/* A comparison with doubts never passes. */
exit_status comparison_status(const comparison *result);

/* Starts with the verdict. */
void comparison_print(console *out, const comparison *result);

#endif
