/* A conformance report as JSON; schemas/conformance-report.schema.json describes it. */
#ifndef REPORTS_CONFORMANCE_JSON_H
#define REPORTS_CONFORMANCE_JSON_H

#include "core/buffer.h"
#include "reports/conformance_report.h"
#include "support/document.h"

void conformance_json_write(const conformance_report *report, sw_buffer *out);

/* Gives back what was written. Keys that it does not know are passed over, so that a later
 * version can add some. A failure leaves nothing to free. */
bool conformance_json_read(const document *doc, conformance_report *report, sw_error *error);

#endif
