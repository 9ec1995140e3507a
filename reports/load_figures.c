#include "reports/load_figures.h"

#include <math.h>

load_moment load_moment_read(const load_report *snapshot)
{
    const load_series *series = &snapshot->series;
    load_moment now = {.sent_rate = NAN};
    if (series->count > 0) {
        now.clients = series->intervals[series->count - 1].clients;
    }
    if (series->count > 1) {
        /* Not every worker has reached the last interval yet. */
        const load_interval *whole = &series->intervals[series->count - 2];
        now.clients = whole->clients > now.clients ? whole->clients : now.clients;
        now.sent_rate = (double)whole->actions.sent / load_series_interval_s(series);
    }
    return now;
}

uint64_t load_unanswered(const action_counts *actions)
{
    return actions->timed_out + actions->lost + actions->unsent;
}

double load_series_interval_s(const load_series *series)
{
    return ldexp(1, (int)series->doublings);
}
