/* A load run's figures in Prometheus's text format. */
#ifndef REPORTS_PROMETHEUS_H
#define REPORTS_PROMETHEUS_H

#include "reports/load_report.h"

#define PROMETHEUS_CONTENT_TYPE "text/plain; version=0.0.4; charset=utf-8"

void prometheus_write(const load_report *snapshot, sw_buffer *out);

#endif
