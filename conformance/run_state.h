/* What the parts of a run share. */
#ifndef CONFORMANCE_RUN_STATE_H
#define CONFORMANCE_RUN_STATE_H

#include "conformance/run.h"

#include <pthread.h>

typedef struct {
    const run_order *order;
    const run_options *options;
    conformance_report *report;
    target client;
    trial *trials; /* one for each task */

    /* The lock guards the rest, and the report. */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool *finished;
    size_t next;
    size_t reported;
    size_t to_report;
    size_t errors_in_a_row;
    bool stopped;
    exit_status stop_status;
} run_state;

/* Ends the run early. The first problem given is the one reported; it may be NULL. */
void run_stop(run_state *run, exit_status status, const char *problem);

/* Runs the next task on a stage. False when none is left, or the run has stopped. */
bool run_next_task(run_state *run, stage *venue);

/* Meets the client and runs the basics, learning from them. It stops the run if they fail. */
void basics_run(run_state *run, stage *venue);

#endif
