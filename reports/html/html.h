/* A run as one self-contained page, which has no script and fetches nothing. */
#ifndef REPORTS_HTML_HTML_H
#define REPORTS_HTML_HTML_H

#include "reports/conformance_report.h"
#include "reports/load_report.h"

void html_write_conformance(const conformance_report *report, sw_buffer *out);
void html_write_load(const load_report *report, sw_buffer *out);

#endif
