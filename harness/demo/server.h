/* The demo server, run in child processes. docs/demo.md gives its protocol. */
#ifndef HARNESS_DEMO_SERVER_H
#define HARNESS_DEMO_SERVER_H

#include "core/constants.h"
#include "harness/demo/counts.h"
#include "support/address.h"

enum { DEMO_MAX_WORKERS = 1024 };

typedef struct {
    const sw_constants *constants;
    endpoint listen;  /* zeroed: any free port on 127.0.0.1 */
    uint64_t clients; /* how many it should be able to hold at once */
    size_t workers;   /* 0: as many as `clients`, the cores and the open-file limit call for */
} demo_options;

typedef struct demo_server demo_server;

/* Returns once the server listens, or with NULL. It forks, so call it before starting threads. The
 * workers ignore Ctrl-C, and end with demo_server_stop or with the calling thread. */
demo_server *demo_server_start(const demo_options *options, sw_error *error);

const endpoint *demo_server_endpoint(const demo_server *server);
size_t demo_server_workers(const demo_server *server);

/* Becomes readable if a worker dies, after which the server may accept no more connections. */
int demo_server_descriptor(const demo_server *server);

/* Ends the workers, sums their counts and frees the server. False if a worker had died; the counts
 * still include what it did. */
bool demo_server_stop(demo_server *server, demo_counts *counts, sw_error *error);

#endif
