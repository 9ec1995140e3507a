#include "reports/html/load_charts.h"

#include "reports/html/chart.h"
#include "reports/load_figures.h"
#include "support/clock.h"

#include <math.h>

enum { MAX_X_TICKS = 6, POINTS_PER_NINE = 24, MAX_NINES = 5, BARS_PER_DECADE = 10 };

/* A step that is round in seconds, minutes or hours. */
static double time_tick(double span_s)
{
    static const double steps[] = {1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600};
    enum { LAST = sizeof steps / sizeof *steps - 1 };
    for (size_t i = 0; i < LAST; i++) {
        if (span_s <= steps[i] * MAX_X_TICKS) {
            return steps[i];
        }
    }
    return steps[LAST] * ceil(span_s / MAX_X_TICKS / steps[LAST]);
}

static chart time_chart(const load_series *series, const char *title, const char *note)
{
    double step = load_series_interval_s(series);
    return (chart){
        .title = title,
        .note = note,
        .count = series->count,
        .x_step = step,
        .x_tick = time_tick(step * (double)series->count),
        .x_text = figure_seconds,
        .y_text = figure_number,
    };
}

/* The seconds of an interval that the run covered, so that a short last one does not read as a
 * slump. NaN where too little is left for a rate. */
static double seconds_in(const load_report *report, size_t interval)
{
    double step = load_series_interval_s(&report->series);
    double left = report->ramp_s + report->duration_s - (double)interval * step;
    if (interval == 0) {
        return left * SECOND >= MILLISECOND ? fmin(left, step) : step;
    }
    return left >= step / 4 ? fmin(left, step) : NAN;
}

static void write_clients(const load_series *series, sw_buffer *out)
{
    chart plot = time_chart(series, "Clients", "the most at once");
    plot.y_whole = true;
    double *clients = chart_add_line(&plot, "connected", "blue");
    for (size_t i = 0; i < series->count; i++) {
        clients[i] = (double)series->intervals[i].clients;
    }
    chart_finish(&plot, out);
}

static void write_throughput(const load_report *report, sw_buffer *out)
{
    const load_series *series = &report->series;
    chart plot = time_chart(series, "Throughput", "actions a second, by planned time");
    double *answered = chart_add_line(&plot, "answered", "green");
    double *planned = chart_add_line(&plot, "planned", "grey dashed");
    for (size_t i = 0; i < series->count; i++) {
        planned[i] = (double)series->intervals[i].actions.planned / seconds_in(report, i);
        answered[i] = (double)series->intervals[i].actions.answered / seconds_in(report, i);
    }
    chart_finish(&plot, out);
}

static void write_latency(const load_series *series, sw_buffer *out)
{
    chart plot = time_chart(series, "Latency", "from planned time");
    plot.y_text = figure_milliseconds;
    plot.y_logarithmic = true;
    double *p50 = chart_add_line(&plot, "p50", "blue");
    double *p90 = chart_add_line(&plot, "p90", "green");
    double *p99 = chart_add_line(&plot, "p99", "orange");
    double *max = chart_add_line(&plot, "max", "grey dashed");
    for (size_t i = 0; i < series->count; i++) {
        latency_summary times = latency_summarize(&series->intervals[i].latency);
        p50[i] = times.present ? times.p50 : NAN;
        p90[i] = times.present ? times.p90 : NAN;
        p99[i] = times.present ? times.p99 : NAN;
        max[i] = times.present ? times.max : NAN;
    }
    chart_finish(&plot, out);
}

static void write_errors(const load_series *series, sw_buffer *out)
{
    figure note = figure_printf("in each %s", figure_seconds(load_series_interval_s(series)).text);
    chart plot = time_chart(series, "Errors", note.text);
    plot.y_whole = true;
    double *errors = chart_add_bars(&plot, "client errors", "red");
    double *unanswered = chart_add_bars(&plot, "actions unanswered", "orange");
    for (size_t i = 0; i < series->count; i++) {
        errors[i] = (double)series->intervals[i].errors;
        unanswered[i] = (double)load_unanswered(&series->intervals[i].actions);
    }
    chart_finish(&plot, out);
}

static void write_traffic(const load_report *report, sw_buffer *out)
{
    const load_series *series = &report->series;
    chart bytes = time_chart(series, "Bytes", "a second");
    chart packets = time_chart(series, "Packets", "a second");
    double *bytes_in = chart_add_line(&bytes, "received", "blue");
    double *bytes_out = chart_add_line(&bytes, "sent", "orange dashed");
    double *packets_in = chart_add_line(&packets, "received", "blue");
    double *packets_out = chart_add_line(&packets, "sent", "orange dashed");
    for (size_t i = 0; i < series->count; i++) {
        const traffic_counts *traffic = &series->intervals[i].traffic;
        bytes_in[i] = (double)traffic->bytes_received / seconds_in(report, i);
        bytes_out[i] = (double)traffic->bytes_sent / seconds_in(report, i);
        packets_in[i] = (double)traffic->packets_received / seconds_in(report, i);
        packets_out[i] = (double)traffic->packets_sent / seconds_in(report, i);
    }
    chart_finish(&packets, out);
    chart_finish(&bytes, out);
}

void load_charts_write_series(const load_report *report, sw_buffer *out)
{
    const load_series *series = &report->series;
    write_clients(series, out);
    write_throughput(report, out);
    write_latency(series, out);
    write_errors(series, out);
    write_traffic(report, out);
}

/* One nine is 90%, two are 99%, and so on. */
static double percent_of_nines(double nines)
{
    return 100 * (1 - pow(10, -nines));
}

static figure nines_text(double nines)
{
    bool whole = fabs(nines - round(nines)) < 1e-6;
    int decimals = (int)fmax(0, whole ? round(nines) - 2 : floor(nines));
    return figure_printf("p%.*f", decimals, percent_of_nines(nines));
}

static void fill_percentiles(double *values, const chart *plot, const histogram *times)
{
    for (size_t i = 0; i < plot->count; i++) {
        double percent = percent_of_nines(((double)i + 0.5) * plot->x_step);
        values[i] = (double)histogram_percentile(times, percent) / MILLISECOND;
    }
}

static void write_percentiles(const load_report *report, sw_buffer *out)
{
    double nines = fmin(fmax(ceil(log10((double)report->latency.count)), 1), MAX_NINES);
    chart plot = {
        .title = "Latency by percentile",
        .note = "the whole run",
        .count = (size_t)nines * POINTS_PER_NINE,
        .x_step = 1.0 / POINTS_PER_NINE,
        .x_tick = 1,
        .x_text = nines_text,
        .y_text = figure_milliseconds,
        .y_logarithmic = true,
    };
    fill_percentiles(chart_add_line(&plot, "from planned time", "blue"), &plot, &report->latency);
    if (report->send_latency.count > 0) {
        fill_percentiles(chart_add_line(&plot, "from send time", "orange dashed"), &plot,
                         &report->send_latency);
    }
    chart_finish(&plot, out);
}

static double decades_of(uint64_t microseconds)
{
    return log10(fmax(1, (double)microseconds));
}

static figure decades_text(double decades)
{
    return figure_milliseconds(pow(10, decades) / MILLISECOND);
}

static void write_counts(const histogram *times, sw_buffer *out)
{
    double first = floor(decades_of(times->min));
    double decades = fmax(floor(decades_of(times->max)) - first, 0) + 1;
    chart plot = {
        .title = "Actions by latency",
        .note = "from planned time",
        .count = (size_t)decades * BARS_PER_DECADE,
        .x_start = first,
        .x_step = 1.0 / BARS_PER_DECADE,
        .x_tick = ceil(decades / MAX_X_TICKS),
        .x_text = decades_text,
        .y_text = figure_number,
        .y_whole = true,
    };
    double *counts = chart_add_bars(&plot, "actions", "blue");
    histogram_bucket bucket;
    for (uint32_t cursor = 0; histogram_next(times, &cursor, &bucket);) {
        double bar = (decades_of(bucket.high) - first) * BARS_PER_DECADE;
        counts[(size_t)fmin(fmax(bar, 0), (double)(plot.count - 1))] += (double)bucket.count;
    }
    chart_finish(&plot, out);
}

void load_charts_write_distribution(const load_report *report, sw_buffer *out)
{
    write_percentiles(report, out);
    write_counts(&report->latency, out);
}
