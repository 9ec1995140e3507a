/* Times of day as users write them. */
#ifndef SUPPORT_CALENDAR_H
#define SUPPORT_CALENDAR_H

#include "core/error.h"

#include <stdint.h>

/* Reads seconds since 1970, such as "1767225600.5", or an RFC 3339 time, such as
 * "2026-01-01T00:00:00Z", as microseconds since 1970. The latter must give its zone, since the
 * machines that share it may be in several. */
bool calendar_parse(const char *text, uint64_t *time, sw_error *error);

#endif
