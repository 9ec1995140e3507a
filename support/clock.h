/* Time, in microseconds. */
#ifndef SUPPORT_CLOCK_H
#define SUPPORT_CLOCK_H

#include "core/error.h"

#include <stdint.h>
#include <time.h>

#define MILLISECOND UINT64_C(1000)
#define SECOND UINT64_C(1000000)
#define MAX_DURATION (SECOND * 3600 * 24 * 30)

/* The monotonic clock, which all processes of a machine share. */
uint64_t clock_now(void);

/* Since 1970. */
uint64_t clock_wall(void);

/* `duration` is at most MAX_DURATION. */
static inline struct timespec duration_timespec(uint64_t duration)
{
    return (struct timespec){(time_t)(duration / SECOND), (long)(duration % SECOND * 1000)};
}

/* Reads "250us", "500ms", "1.5s", "5m", "2h", "1m30s" or "0", up to MAX_DURATION. */
bool duration_parse(const char *text, uint64_t *duration, sw_error *error);

#endif
