/* The search for the highest load that passes: double it until a trial fails, then halve the gap.
 *
 *     search_init(&state, &plan.search);
 *     while (search_next(&state, &options)) {
 *         scenario_plan with those options, run, verdict_judge
 *         search_record(&state, &trial, status);
 *     }
 *     status = search_finish(&state, &report); */
#ifndef LOADGEN_SEARCH_H
#define LOADGEN_SEARCH_H

#include "loadgen/plan.h"
#include "reports/load_report.h"
#include "support/status.h"

typedef struct {
    search_settings settings;
    double load;             /* of the current trial */
    double passed;           /* the highest that passed, or 0 */
    double failed;           /* the lowest that did not, or 0 */
    exit_status failed_with; /* the status of that trial, or STATUS_PASSED */
    bool interrupted;
    search_result result;
    load_report kept; /* the best trial, or the last */
} load_search;

void search_init(load_search *self, const search_settings *settings);

/* Puts the next trial's load into `options`, or returns false when the search is over. */
bool search_next(load_search *self, load_settings *options);

/* Takes over a judged report, and leaves it zeroed. */
void search_record(load_search *self, load_report *trial, exit_status status);

/* Fills a zeroed report, frees the search, and returns the exit status. If the generator gave out
 * before the server, the conclusion says so and the search does not pass. */
exit_status search_finish(load_search *self, load_report *report);

#endif
