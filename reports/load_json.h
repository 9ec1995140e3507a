/* A load report as JSON: the stored form, and what workers and ranks send each other. */
#ifndef REPORTS_LOAD_JSON_H
#define REPORTS_LOAD_JSON_H

#include "reports/load_report.h"
#include "support/document.h"

enum { LOAD_JSON_MAX_SIZE = 64 << 20 };

/* Appends the whole report, which reads back with nothing lost. */
void load_json_write(const load_report *report, sw_buffer *out);

/* Appends a compact form for a live view: no screenshot, and only the last few intervals. */
void load_json_write_progress(const load_report *report, sw_buffer *out);

/* These fill a zeroed report, and leave nothing to free if they fail. Input is untrusted. Only
 * "kind" and "actions" are required, and keys that a later version may add are passed over. */
bool load_json_read(load_report *report, const document *doc, sw_error *error);
bool load_json_parse(load_report *report, const void *bytes, size_t size, sw_error *error);

#endif
