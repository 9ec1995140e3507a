/* Figures that follow from a load report, and that several of its views show. */
#ifndef REPORTS_LOAD_FIGURES_H
#define REPORTS_LOAD_FIGURES_H

#include "reports/load_report.h"

/* Actions that timed out, were lost, or could not be sent. */
uint64_t load_unanswered(const action_counts *actions);

double load_series_interval_s(const load_series *series);

/* Actions sent a second in the last whole interval. NaN before there is one. */
double load_series_latest_rate(const load_series *series);

#endif
