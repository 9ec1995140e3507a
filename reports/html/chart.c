#include "reports/html/chart.h"

#include "reports/escape.h"
#include "support/alloc.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum {
    Y_TICKS = 4,    /* about so many steps up the side */
    WIDE_SPAN = 50, /* a ratio of values beyond which a linear axis hides the low ones */
    MAX_HOVER_STRIPS = 256
};

/* On a logarithmic axis the three numbers are powers of ten. */
typedef struct {
    bool logarithmic;
    double low, high, step;
    bool empty; /* no value is above 0 */
} axis;

static double *add_series(chart *self, const char *name, const char *look, bool bars)
{
    assert(self->series_count < CHART_MAX_SERIES);
    double *values = alloc_array(self->count, sizeof *values);
    self->series[self->series_count++] = (chart_series){name, look, bars, values};
    return values;
}

double *chart_add_line(chart *self, const char *name, const char *look)
{
    return add_series(self, name, look, false);
}

double *chart_add_bars(chart *self, const char *name, const char *look)
{
    return add_series(self, name, look, true);
}

/* The least of 1, 2 or 5 times a power of ten that is at least `step`. */
static double round_step(double step)
{
    double power = pow(10, floor(log10(step)));
    return power * (step <= power ? 1 : step <= 2 * power ? 2 : step <= 5 * power ? 5 : 10);
}

static axis fit_axis(const chart *self)
{
    double lowest = INFINITY;
    double highest = 0;
    for (size_t series = 0; series < self->series_count; series++) {
        for (size_t i = 0; i < self->count; i++) {
            double value = self->series[series].values[i];
            lowest = value > 0 && value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }
    }
    if (self->y_logarithmic && highest / lowest > WIDE_SPAN) {
        return (axis){true, floor(log10(lowest)), ceil(log10(highest)), 1, false};
    }
    double step = highest > 0 ? round_step(highest / Y_TICKS) : 1;
    step = self->y_whole ? ceil(step) : step;
    return (axis){false, 0, step * fmax(1, ceil(highest / step)), step, highest == 0};
}

/* Both give hundredths of the plot, from its top left. */
static double y_of(const axis *scale, double value)
{
    double place = scale->logarithmic ? fmax(log10(value), scale->low) : value;
    return 100 * (scale->high - place) / (scale->high - scale->low);
}

static double x_of(const chart *self, double index)
{
    return 100 * index / (double)self->count;
}

static void write_axes(const chart *self, const axis *scale, sw_buffer *out)
{
    for (long tick = 0; tick <= lround((scale->high - scale->low) / scale->step); tick++) {
        double place = scale->low + (double)tick * scale->step;
        double value = scale->logarithmic ? pow(10, place) : place;
        double y = y_of(scale, value);
        markup_printf(out,
                      "<line x2=\"100%%\" y1=\"%.2f%%\" y2=\"%.2f%%\"/>"
                      "<text class=\"y\" x=\"-8\" y=\"%.2f%%\">%s</text>\n",
                      y, y, y, self->y_text(value).text);
    }
    double end = self->x_start + (double)self->count * self->x_step;
    for (long tick = lround(ceil(self->x_start / self->x_tick));
         tick <= lround(floor(end / self->x_tick + 1e-9)); tick++) {
        double value = (double)tick * self->x_tick;
        double x = x_of(self, (value - self->x_start) / self->x_step);
        markup_printf(out,
                      "<line x1=\"%.2f%%\" x2=\"%.2f%%\" y2=\"100%%\"/>"
                      "<text class=\"x\" x=\"%.2f%%\" y=\"100%%\" dy=\"18\">%s</text>\n",
                      x, x, x, self->x_text(value).text);
    }
}

/* Bars of several series share each slot, side by side. */
static void write_bars(const chart *self, const axis *scale, size_t series, sw_buffer *out)
{
    const double margin = 0.1;
    const double width = (1 - 2 * margin) / (double)self->series_count;
    const double *values = self->series[series].values;
    for (size_t i = 0; i < self->count; i++) {
        if (values[i] > 0) {
            double left = (double)i + margin + (double)series * width;
            markup_printf(out, "M%.2f 100V%.2fH%.2fV100", x_of(self, left), y_of(scale, values[i]),
                          x_of(self, left + width));
        }
    }
}

static void write_line(const chart *self, const axis *scale, size_t series, sw_buffer *out)
{
    const double *values = self->series[series].values;
    for (size_t i = 0; i < self->count; i++) {
        if (!isnan(values[i])) {
            /* A stroke of no length shows as a dot, so a value between two gaps is seen. */
            bool starts = i == 0 || isnan(values[i - 1]);
            markup_printf(out, "%s%.2f %.2f%s", starts ? "M" : "L", x_of(self, (double)i + 0.5),
                          y_of(scale, values[i]), starts ? "h0" : "");
        }
    }
}

static void write_hover_strips(const chart *self, sw_buffer *out)
{
    size_t stride = (self->count + MAX_HOVER_STRIPS - 1) / MAX_HOVER_STRIPS;
    for (size_t i = 0; i < self->count; i += stride) {
        double start = self->x_start + (double)i * self->x_step;
        markup_printf(out, "<rect x=\"%.2f\" width=\"%.2f\" height=\"100\"><title>%s to %s",
                      x_of(self, (double)i), x_of(self, (double)stride), self->x_text(start).text,
                      self->x_text(start + self->x_step).text);
        for (size_t series = 0; series < self->series_count; series++) {
            markup_printf(out, "\n%s: %s", self->series[series].name,
                          self->y_text(self->series[series].values[i]).text);
        }
        sw_buffer_puts(out, "</title></rect>\n");
    }
}

static void write_caption(const chart *self, const axis *scale, sw_buffer *out)
{
    markup_printf(out, "<figcaption><h3>%s <small>%s%s</small></h3>\n<ul class=\"legend\">",
                  self->title, self->note, scale->logarithmic ? ", log scale" : "");
    for (size_t i = 0; i < self->series_count; i++) {
        markup_printf(out, "<li class=\"%s\">%s</li>", self->series[i].look, self->series[i].name);
    }
    sw_buffer_puts(out, "</ul></figcaption>\n");
}

void chart_finish(chart *self, sw_buffer *out)
{
    axis scale = fit_axis(self);
    sw_buffer_puts(out, "<figure class=\"chart\">\n");
    write_caption(self, &scale, out);
    markup_printf(out, "<svg role=\"img\" aria-label=\"%s\">\n", self->title);
    write_axes(self, &scale, out);
    if (scale.empty) {
        sw_buffer_puts(out, "<text class=\"none\" x=\"50%\" y=\"50%\">none</text>\n");
    }
    sw_buffer_puts(out, "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">\n");
    for (size_t i = 0; i < self->series_count; i++) {
        const chart_series *series = &self->series[i];
        markup_printf(out, "<path class=\"%s %s\" d=\"", series->bars ? "bars" : "line",
                      series->look);
        (series->bars ? write_bars : write_line)(self, &scale, i, out);
        sw_buffer_puts(out, "\"/>\n");
    }
    write_hover_strips(self, out);
    sw_buffer_puts(out, "</svg></svg>\n</figure>\n");
    for (size_t i = 0; i < self->series_count; i++) {
        free(self->series[i].values);
    }
    self->series_count = 0;
}
