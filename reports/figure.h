/* Numbers and lists as people read them. */
#ifndef REPORTS_FIGURE_H
#define REPORTS_FIGURE_H

#include "core/error.h"
#include "support/string_list.h"

#include <stdint.h>

/* Returned by value, so that several can be arguments of one call: `figure_count(n).text`. */
typedef struct {
    char text[48];
} figure;

figure figure_printf(const char *format, ...) SW_PRINTF(1, 2);

/* "12,345" */
figure figure_count(uint64_t count);

/* Three significant digits, or all whole ones: "0.0123", "12.3", "12,345". NaN is "-". */
figure figure_number(double value);

/* "0.123 ms", "12.3 ms", "1.23 s". NaN is "-". */
figure figure_milliseconds(double milliseconds);

/* "0.25 s", "12.5 s", "5m", "5m 03s", "2h 05m" */
figure figure_seconds(double seconds);

/* "12.3 MiB" */
figure figure_bytes(double bytes);

/* "12.3%", or "-" for a share of nothing. Only the whole reads 100%. */
figure figure_share(double part, double whole);

/* "2026-01-31T12:00:00Z", from microseconds since 1970. */
figure figure_date(uint64_t microseconds);

/* "s" unless the count is 1. */
const char *plural(uint64_t count);

const char *text_or(const char *text, const char *if_null);

/* On the heap. */
char *list_join(const string_list *list, const char *separator);

#endif
