/* Whether a load run passed, and why not. */
#ifndef LOADGEN_VERDICT_H
#define LOADGEN_VERDICT_H

#include "loadgen/threshold.h"
#include "support/status.h"

/* Sets `passed`, `reasons`, `notes` and `thresholds`, and returns the exit status. With no
 * thresholds, a run must reach its clients, have no error, and get every planned action answered.
 * One that was interrupted, reached no server, lost a part or was limited by the generator never
 * passes. It words the notes on unasked packets and on failures that no threshold covers. */
exit_status verdict_judge(load_report *report, const threshold_set *thresholds);

#endif
