#include "support/clock.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

static uint64_t read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

uint64_t clock_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

uint64_t clock_wall(void)
{
    return read_clock(CLOCK_REALTIME);
}

/* Reads one number and its unit. NULL if there is none. */
static const char *read_term(const char *text, double *total)
{
    static const struct {
        const char *name;
        uint64_t length;
    } units[] = {
        {"us", 1}, {"ms", MILLISECOND}, {"s", SECOND}, {"m", 60 * SECOND}, {"h", 3600 * SECOND}};
    size_t digits = strspn(text, "0123456789.");
    char *end = NULL;
    double number = strtod(text, &end);
    if (digits == 0 || end != text + digits) {
        return NULL;
    }
    end += strspn(end, " ");
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        size_t length = strlen(units[i].name);
        if (strncmp(end, units[i].name, length) == 0) {
            *total += number * (double)units[i].length;
            return end + length;
        }
    }
    return NULL;
}

bool duration_parse(const char *text, uint64_t *duration, sw_error *error)
{
    double total = 0.5; /* so that the cast rounds */
    const char *rest = strcmp(text, "0") == 0 ? "" : read_term(text, &total);
    while (rest != NULL && *rest != '\0') {
        rest = read_term(rest, &total);
    }
    if (rest == NULL) {
        return sw_fail(error, "\"%s\" is not a duration; write one like 500ms, 10s or 5m", text);
    }
    if (total > (double)(MAX_DURATION + 1)) {
        return sw_fail(error, "\"%s\" is longer than the limit of 720h", text);
    }
    *duration = (uint64_t)total;
    return true;
}
