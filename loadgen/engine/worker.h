/* One event loop, which runs its share of a plan's clients. */
#ifndef LOADGEN_ENGINE_WORKER_H
#define LOADGEN_ENGINE_WORKER_H

#include "loadgen/engine/board.h"
#include "loadgen/engine/devices.h"
#include "loadgen/engine/sources.h"
#include "loadgen/walker.h"
#include "reports/load_report.h"

struct event_base;

/* What a worker is to do. All that it points to must outlive the run. */
typedef struct {
    walk walk;
    const route *route;
    const source_set *sources;
    const device_set *devices;
    board *board;
    uint64_t workers; /* that share the board */
    uint64_t part;    /* it takes clients part, part + parts, and so on */
    uint64_t parts;
    uint64_t start;  /* by clock_now */
    uint64_t memory; /* the run is cut short if the process grows beyond this */
    bool samples_screen;

    /* Runs one client of each warm population until its set-up is over, to fill that cache. */
    bool warms_caches;

    /* Gets the report so far, once a second, on the loop. May be NULL. */
    void (*progress)(void *user, const load_report *report);
    void *user;
} worker_job;

/* A loop with the settings that a worker needs, or NULL. */
struct event_base *worker_loop_new(void);

/* The longest that a job takes from its start, and from a request to stop. */
uint64_t worker_time_limit(const worker_job *job);
uint64_t worker_stop_limit(void);

/* Fills a zeroed report. It winds up early once the board says stop, or on an interrupt. It fails
 * only if it cannot start. */
bool worker_run(const worker_job *job, struct event_base *loop, load_report *report,
                sw_error *error);

#endif
