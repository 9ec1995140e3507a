/* A Prometheus endpoint for a load run, at /metrics. It does its work on the caller's event loop,
 * and never blocks that: requests, connections and waits are all bounded. */
#ifndef REPORTS_METRICS_H
#define REPORTS_METRICS_H

#include "reports/load_report.h"
#include "support/address.h"

struct event_base;
typedef struct metrics_server metrics_server;

/* `place` gets the port that was bound. NULL on failure. The caller must ignore SIGPIPE. */
metrics_server *metrics_server_start(struct event_base *base, endpoint *place, sw_error *error);

/* Sets what scrapers get from now on. The snapshot is not kept. */
void metrics_server_update(metrics_server *server, const load_report *snapshot);

/* Takes NULL. */
void metrics_server_free(metrics_server *server);

#endif
