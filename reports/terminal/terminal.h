/* What a person sees during a run, and after it. */
#ifndef REPORTS_TERMINAL_TERMINAL_H
#define REPORTS_TERMINAL_TERMINAL_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"
#include "reports/terminal/console.h"

/* Zero it, and set `out`. */
typedef struct {
    console *out;
    size_t failed;
} conformance_progress;

/* Call it once for each result. It limits its own rate. */
void conformance_progress_show(conformance_progress *progress, size_t done, size_t total,
                               const vector_result *latest);

/* Call it about once a second, with the run so far and the microseconds that have passed and that
 * are planned in all (0 if the end is not known). It limits its own rate. */
void load_progress_show(console *out, const load_report *snapshot, uint64_t elapsed,
                        uint64_t planned);

/* Each takes the live view away. Failures come first, and the summary, which starts with the
 * verdict, comes last. `every_failure` shows in full those that one suspect would stand for. */
void conformance_summary_print(console *out, const conformance_report *report, bool every_failure);
void load_summary_print(console *out, const load_report *report);

#endif
