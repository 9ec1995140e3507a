/* A conformance run: the basics on one client, then the rest on as many as there are jobs. */
#ifndef CONFORMANCE_RUN_H
#define CONFORMANCE_RUN_H

#include "conformance/suite/order.h"
#include "conformance/trial.h"
#include "support/status.h"

typedef struct {
    peer_options peer;
    trial_options trial;
    size_t jobs;
    bool fail_fast;
    const attendant *person;

    /* Called by one thread at a time. Either may be NULL. */
    void (*listening)(const endpoint *where);
    void (*progress)(void *user, size_t done, size_t total, const vector_result *latest);

    /* Carries on with the first client, if the run was not stopped. It gets a trial for each of the
     * order's tasks. It may be NULL. */
    void (*sequel)(void *user, stage *venue, const target *client, const trial *trials);
    void *user;
} run_options;

/* Fills in the report's results, suspects, problem and what it says of the client, and returns the
 * run's exit status. Vectors that it did not get to are left out. */
exit_status conformance_run(const run_order *order, const run_options *options,
                            conformance_report *report);

#endif
