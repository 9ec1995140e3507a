/* One vector that went wrong, in full: why it exists, the code, expected against seen, what the
 * client printed, and the command that runs it again. */
#ifndef REPORTS_TERMINAL_FAILURE_H
#define REPORTS_TERMINAL_FAILURE_H

#include "reports/conformance_report.h"
#include "reports/terminal/console.h"

/* `whole` adds the packets, and cuts no long list short. */
void failure_print(console *out, const vector_result *result, bool whole);

#endif
