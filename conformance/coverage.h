/* What a set of vectors covers, and what no vector can. */
#ifndef CONFORMANCE_COVERAGE_H
#define CONFORMANCE_COVERAGE_H

#include "conformance/suite/suite.h"
#include "reports/terminal/console.h"

/* Lists the requested vectors for each name, ruling and section, then what the wire cannot show.
 * False if a name or ruling has no vector and is not listed as unseen. */
bool coverage_print(console *out, const suite *set);

#endif
