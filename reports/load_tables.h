/* A load report in words and tables, for every format that people read. The caller frees each
 * table; one with nothing to show has no rows. */
#ifndef REPORTS_LOAD_TABLES_H
#define REPORTS_LOAD_TABLES_H

#include "reports/load_report.h"
#include "reports/table.h"

/* "PASSED", "FAILED", "INTERRUPTED", or "INCONCLUSIVE" for another run that is not sound. */
const char *load_verdict_text(const load_report *report);
text_style load_verdict_style(const load_report *report);

/* Words to follow "the generator", such as "kept up". */
const char *load_generator_state(const load_report *report);

/* Such as "1,000 clients, 998 actions/s, p99 0.4 ms, 0 errors", on the heap. */
char *load_headline(const load_report *report);

/* Sentences: why the run did not pass, and what else a reader must know. */
string_list load_reasons(const load_report *report);
string_list load_warnings(const load_report *report);

/* What was run, and the totals: a label and a value in each row. */
table load_table_facts(const load_report *report);

table load_table_latency(const load_report *report);
table load_table_steps(const load_report *report);
table load_table_step_outcomes(const load_report *report);
table load_table_thresholds(const load_report *report);
table load_table_errors(const load_report *report);
table load_table_exceptions(const load_report *report);
table load_table_trials(const load_report *report);

#endif
