/* Whether a load fits this machine, and how to divide it. */
#ifndef LOADGEN_ENGINE_PREFLIGHT_H
#define LOADGEN_ENGINE_PREFLIGHT_H

#include "core/error.h"
#include "support/machine.h"

enum { PREFLIGHT_MAX_WORKERS = 256 };

typedef struct {
    uint64_t clients;  /* at once */
    bool is_cap;       /* `clients` only caps arrivals, which may stay far below it */
    double rate;       /* actions and arrivals a second; INFINITY for as many as can be */
    uint64_t workers;  /* 0 to have them chosen */
    uint64_t sources;  /* addresses to connect from */
    bool shares_cores; /* with the server, or with other ranks */
} demand;

/* The number of workers, or 0 and a message that says what to change. */
uint64_t preflight_check(const demand *load, const machine *host, sw_error *error);

#endif
