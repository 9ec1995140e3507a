/* Runs one share of a plan on this machine, and gives its report.
 *
 *     swarm_prepare, which can take a moment, and so comes before a start is agreed
 *     swarm_run
 *     swarm_free */
#ifndef LOADGEN_SWARM_H
#define LOADGEN_SWARM_H

#include "core/client.h"
#include "loadgen/engine/preflight.h"
#include "loadgen/engine/sources.h"
#include "loadgen/scenario.h"
#include "reports/load_report.h"

struct event_base;
typedef struct swarm swarm;

/* Far less work in a turn than a lone client is allowed, since all of a worker's clients wait. */
enum { SWARM_WORK_BUDGET = 10000000, SWARM_MEMORY_BUDGET_KIB = 64 << 10 };

/* All that it points to must outlive the swarm. */
typedef struct {
    const scenario *scenario;
    const load_plan *plan;
    const route *route;
    const source_set *sources; /* may be empty */
    uint64_t share;            /* it runs clients share, share + shares, and so on */
    uint64_t shares;
    uint64_t workers; /* 0 to have them chosen; one works in this process */
    sw_budget budget; /* for each client */
    bool samples_screen;

    /* From swarm_loop_new. Whatever else is on it is served during the run. */
    struct event_base *loop;

    /* Gets the run so far, once a second. False ends the run early.
     * It may run on a worker's loop, so it must be quick. */
    bool (*progress)(void *user, load_report *snapshot);
    void *user;
} swarm_options;

/* NULL on failure. */
struct event_base *swarm_loop_new(void);

/* Whether the share fits this machine, which swarm_prepare checks too. It raises the limits that it
 * can, and sends nothing. */
bool swarm_fits(const swarm_options *options, sw_error *error);

/* Sets up the clients' devices, and fills any warm caches from the server. NULL on failure. */
swarm *swarm_prepare(const swarm_options *options, sw_error *error);

/* Waits until `start`, a time since 1970, runs, and fills a zeroed report, which it does not judge.
 * An interrupt (support/interrupt.h) ends it early. It fails only if the run cannot begin. */
bool swarm_run(swarm *self, uint64_t start, load_report *report, sw_error *error);

/* Takes NULL. */
void swarm_free(swarm *self);

#endif
