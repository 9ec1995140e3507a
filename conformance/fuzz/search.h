/* Plays random cases against a client until one fails, and shrinks that. */
#ifndef CONFORMANCE_FUZZ_SEARCH_H
#define CONFORMANCE_FUZZ_SEARCH_H

#include "conformance/fuzz/batch.h"
#include "conformance/fuzz/fuzz.h"

/* Fills in the report, apart from what was left out. */
exit_status search_run(const arena *ground, const fuzz_options *options, fuzz_report *report);

#endif
