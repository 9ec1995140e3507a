/* The names that best explain a run's failures.
 *
 * A name scores by the failed vectors that cover or use it, against the passed ones. The best one
 * takes the failures that it explains, and the rest are scored again, so that one broken opcode
 * which topples many vectors is one suspect. */
#ifndef CONFORMANCE_SUSPECTS_H
#define CONFORMANCE_SUSPECTS_H

#include "conformance/script/scope.h"
#include "reports/conformance_report.h"

/* `uses` has an entry for each of the report's results. It fills in `suspects`, and each failed
 * result's `suspect`. */
void suspects_find(conformance_report *report, const name_set *uses);

#endif
