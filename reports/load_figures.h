/* Figures that follow from a load report, and that several of its views show. */
#ifndef REPORTS_LOAD_FIGURES_H
#define REPORTS_LOAD_FIGURES_H

#include "reports/load_report.h"

/* Its machine ran out of ports or files, or it was saturated, and not by a server that drove
 * clients past their budget. */
bool load_generator_was_limit(const load_report *report);

/* Whether the run can speak for the server: it is whole, and the generator was not the limit. */
bool load_is_sound(const load_report *report);

/* Actions that timed out, were lost, or could not be sent. */
uint64_t load_unanswered(const action_counts *actions);

double load_series_interval_s(const load_series *series);

#endif
