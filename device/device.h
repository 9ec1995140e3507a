/* One headless client on a real socket. It needs no event library, so it builds wherever core/ and
 * support/ do. */
#ifndef DEVICE_DEVICE_H
#define DEVICE_DEVICE_H

#include "core/client.h"
#include "support/route.h"
#include "support/status.h"

typedef struct {
    const sw_constants *constants;
    sw_profile profile; /* the device sets its hooks, and whether it draws */
    route route;
    const char *resources;  /* a folder, or NULL to keep them in memory */
    const char *screenshot; /* a file to write at the end, or NULL */
    bool trace;             /* to standard output */
    bool input;             /* from standard input */
    uint64_t duration;      /* or 0 for no end */
    uint64_t connect_timeout;
    uint64_t frames_per_second;
} device_options;

/* Runs until the client ends, the time is up or a signal comes. `error` is set unless the status is
 * STATUS_PASSED or STATUS_INTERRUPTED. */
exit_status device_run(const device_options *options, sw_error *error);

#endif
