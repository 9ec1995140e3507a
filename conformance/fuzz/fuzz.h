/* Differential testing: random cases on a port, against what our own client does with the same
 * packets. docs/differential.md describes it. */
#ifndef CONFORMANCE_FUZZ_FUZZ_H
#define CONFORMANCE_FUZZ_FUZZ_H

#include "conformance/run.h"

#define FUZZ_NO_LIMIT UINT64_MAX

typedef struct {
    conformance_report basics; /* of the standard vectors that run first */
    string_list left_out;      /* what the cases do without, and why */
    char *problem;             /* what cut the search short */
    uint64_t cases;
    uint64_t instructions; /* and calls, as written in those cases */
    uint64_t duration;     /* of the search, without shrinking */

    /* The rest is there only if the client differed. */
    char *vector; /* the text of a file of vectors */
    vector_result result;
    size_t kept;   /* its cases */
    size_t size;   /* their instructions and calls */
    bool fleeting; /* it did not show again, so the vector is the whole batch */
} fuzz_report;

typedef struct {
    peer_options peer;
    uint64_t seed;
    uint64_t duration; /* either may be FUZZ_NO_LIMIT */
    uint64_t cases;
    const char *id;           /* for the vector */
    const char *rerun_basics; /* commands to which --only can be added */
    const char *rerun_vector;

    /* Either may be NULL. */
    void (*listening)(const endpoint *where);
    void (*progress)(void *user, const fuzz_report *so_far);
    void *user;
} fuzz_options;

/* Stops at the first difference. Free the report whatever the status. */
exit_status fuzz_run(const fuzz_options *options, fuzz_report *report);
void fuzz_report_free(fuzz_report *report);

#endif
