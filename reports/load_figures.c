#include "reports/load_figures.h"

#include <math.h>

bool load_generator_was_limit(const load_report *report)
{
    return (report->generator.saturated && report->errors[LOAD_ERROR_BUDGET] == 0) ||
           report->errors[LOAD_ERROR_OUT_OF_PORTS] > 0 ||
           report->errors[LOAD_ERROR_OUT_OF_FILES] > 0;
}

bool load_is_sound(const load_report *report)
{
    return !report->partial && report->missing.count == 0 && !load_generator_was_limit(report);
}

uint64_t load_unanswered(const action_counts *actions)
{
    return actions->timed_out + actions->lost + actions->unsent;
}

double load_series_interval_s(const load_series *series)
{
    return ldexp(1, (int)series->doublings);
}
