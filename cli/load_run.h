/* The body of `swimtest load`, which swimtest-mpi runs on every rank. */
#ifndef CLI_LOAD_RUN_H
#define CLI_LOAD_RUN_H

#include "cli/command.h"
#include "reports/load_report.h"

/* The processes that split one run between them. Only rank 0 prints and writes reports. */
typedef struct {
    uint64_t rank;
    uint64_t size;

    /* Every rank calls it before each run, with STATUS_PASSED or with why it cannot run; one that
     * cannot has said why. It returns the worst of these, and sets `*start`, which comes in as the
     * earliest start that is wanted, to the common one, in microseconds since 1970. */
    exit_status (*agree)(exit_status status, uint64_t *start);

    /* May be NULL. It is called about once a second, not equally often on all ranks, and must not
     * wait. On rank 0 it adds the others' latest progress to `snapshot`. `*stop` comes in set if
     * this rank wants the run ended, and goes out set if any does. */
    void (*exchange)(load_report *snapshot, bool *stop);

    /* Every rank calls it after each run, and gets the merged report in place of its own. */
    void (*gather)(load_report *report);
} load_cluster;

/* `call` has the settings of load_command. `cluster` is NULL for a process on its own. */
exit_status load_run(const invocation *call, const load_cluster *cluster);

#endif
