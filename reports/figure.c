#include "reports/figure.h"

#include "support/alloc.h"
#include "support/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 3600, KIBI = 1024 };

/* Above this, digits mean nothing to a reader and may not fit. */
#define LARGEST_IN_FULL 1e15

figure figure_printf(const char *format, ...)
{
    figure result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

figure figure_count(uint64_t count)
{
    if (count < 1000) {
        return figure_printf("%" PRIu64, count);
    }
    return figure_printf("%s,%03" PRIu64, figure_count(count / 1000).text, count % 1000);
}

figure figure_number(double value)
{
    if (isnan(value)) {
        return figure_printf("-");
    }
    if (value < 0) {
        return figure_printf("-%s", figure_number(-value).text);
    }
    if (value >= 100 && value < LARGEST_IN_FULL) {
        return figure_count((uint64_t)llround(value));
    }
    return figure_printf("%.3g", value);
}

figure figure_milliseconds(double milliseconds)
{
    if (isnan(milliseconds)) {
        return figure_number(milliseconds);
    }
    bool long_wait = fabs(milliseconds) >= 999.5;
    return figure_printf("%s %s", figure_number(milliseconds / (long_wait ? 1000 : 1)).text,
                         long_wait ? "s" : "ms");
}

figure figure_seconds(double seconds)
{
    if (!(seconds >= MINUTE && seconds < LARGEST_IN_FULL)) {
        return figure_printf("%s s", figure_number(seconds).text);
    }
    long long whole = llround(seconds);
    const char *units = whole < HOUR ? "ms" : "hm";
    long long minor = whole < HOUR ? whole : whole / MINUTE;
    if (minor % MINUTE == 0) {
        return figure_printf("%lld%c", minor / MINUTE, units[0]);
    }
    return figure_printf("%lld%c %02lld%c", minor / MINUTE, units[0], minor % MINUTE, units[1]);
}

figure figure_bytes(double bytes)
{
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB"};
    size_t unit = 0;
    for (; bytes >= KIBI && unit + 1 < sizeof units / sizeof *units; unit++) {
        bytes /= KIBI;
    }
    return figure_printf("%s %s", figure_number(bytes).text, units[unit]);
}

figure figure_share(double part, double whole)
{
    if (!(whole > 0)) {
        return figure_number(NAN);
    }
    double percent = 100 * part / whole;
    if (part < whole && percent > 99.9) {
        return figure_printf(">99.9%%");
    }
    return figure_printf("%s%%", figure_number(percent).text);
}

figure figure_date(uint64_t microseconds)
{
    figure result = {"?"};
    time_t seconds = (time_t)(microseconds / SECOND);
    struct tm parts;
    if (gmtime_r(&seconds, &parts) != NULL) {
        strftime(result.text, sizeof result.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    return result;
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

const char *text_or(const char *text, const char *if_null)
{
    return text != NULL ? text : if_null;
}

char *list_join(const string_list *list, const char *separator)
{
    sw_buffer text = {0};
    for (size_t i = 0; i < list->count; i++) {
        sw_buffer_printf(&text, "%s%s", i > 0 ? separator : "", list->items[i]);
    }
    return alloc_take(&text);
}
