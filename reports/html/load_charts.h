/* The charts of the load page. */
#ifndef REPORTS_HTML_LOAD_CHARTS_H
#define REPORTS_HTML_LOAD_CHARTS_H

#include "reports/load_report.h"

/* Clients, throughput, latency, errors and traffic. The series must have an interval. */
void load_charts_write_series(const load_report *report, sw_buffer *out);

/* Latency by percentile, and how many actions took how long. `latency` must have a sample. */
void load_charts_write_distribution(const load_report *report, sw_buffer *out);

#endif
