/* A chart as inline SVG. Its lines stretch with the page, and its text does not. */
#ifndef REPORTS_HTML_CHART_H
#define REPORTS_HTML_CHART_H

#include "core/buffer.h"
#include "reports/figure.h"

enum { CHART_MAX_SERIES = 4 };

typedef struct {
    const char *name;
    const char *look; /* classes of the style sheet: a colour, and perhaps "dashed" */
    bool bars;
    double *values; /* `count` of them, with NaN for a gap */
} chart_series;

typedef struct {
    const char *title;
    const char *note;

    /* Value i stands for x from `x_start + i * x_step` to the next. */
    size_t count;
    double x_start;
    double x_step;
    double x_tick; /* each multiple of this is labelled */
    figure (*x_text)(double x);

    figure (*y_text)(double y);
    bool y_whole;       /* counts, so no fraction is labelled */
    bool y_logarithmic; /* if the values span enough to need it */

    chart_series series[CHART_MAX_SERIES];
    size_t series_count;
} chart;

/* Returns the new series' values, all 0, for the caller to fill in. */
double *chart_add_line(chart *self, const char *name, const char *look);
double *chart_add_bars(chart *self, const char *name, const char *look);

/* Writes it, and frees its values. */
void chart_finish(chart *self, sw_buffer *out);

#endif
