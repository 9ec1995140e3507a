#include "support/calendar.h"

#include "support/clock.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_SECONDS_DIGITS = 13 };

/* Adds any decimal fraction of a second, and returns what follows it. */
static const char *read_fraction(const char *text, uint64_t *time)
{
    if (text[0] != '.' || !isdigit((unsigned char)text[1])) {
        return text;
    }
    uint64_t unit = SECOND;
    for (text++; isdigit((unsigned char)*text); text++) {
        unit /= 10;
        *time += (uint64_t)(*text - '0') * unit;
    }
    return text;
}

static bool read_seconds(const char *text, uint64_t *time)
{
    size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > MAX_SECONDS_DIGITS) {
        return false;
    }
    *time = strtoull(text, NULL, 10) * SECOND;
    return *read_fraction(text + digits, time) == '\0';
}

static bool read_date(const char *text, uint64_t *time)
{
    struct tm fields = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &fields);
    if (rest == NULL || (toupper((unsigned char)*rest) != 'T' && *rest != ' ')) {
        return false;
    }
    *time = 0;
    rest = strptime(rest + 1, "%H:%M:%S", &fields);
    rest = rest != NULL ? strptime(read_fraction(rest, time), "%z", &fields) : NULL;
    long offset = fields.tm_gmtoff;
    int day = fields.tm_mday;
    time_t seconds = timegm(&fields) - offset;
    *time += (uint64_t)seconds * SECOND;

    /* timegm carries a day that its month lacks into the next. */
    return rest != NULL && *rest == '\0' && seconds >= 0 && fields.tm_mday == day;
}

bool calendar_parse(const char *text, uint64_t *time, sw_error *error)
{
    return read_seconds(text, time) || read_date(text, time) ||
           sw_fail(error,
                   "\"%s\" is not a time; write seconds since 1970, or a date with its zone, like "
                   "2026-01-31T12:00:00Z",
                   text);
}
