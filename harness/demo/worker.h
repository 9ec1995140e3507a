/* One process of the demo server.
 *
 * The workers share one listening socket and take turns at it, in a ring. A turn lasts until the
 * worker has taken a batch and filled its rooms, so players who arrive together meet. A worker with
 * no descriptor left passes its turn on. */
#ifndef HARNESS_DEMO_WORKER_H
#define HARNESS_DEMO_WORKER_H

#include "harness/demo/content.h"
#include "harness/demo/counts.h"

typedef struct {
    const demo_content *content;
    demo_counts *counts;
    int listener;
    int stop;      /* readable when it is time to end */
    int own_turn;  /* an eventfd that the worker before this one writes */
    int next_turn; /* and the one that this worker writes */
} demo_worker_options;

/* False if its event loop could not run. */
bool demo_worker_run(const demo_worker_options *options);

#endif
