/* One vector against one client, from the skip decision to the result. */
#ifndef CONFORMANCE_TRIAL_H
#define CONFORMANCE_TRIAL_H

#include "conformance/play/play.h"

typedef struct {
    bool strict;
    bool destructive; /* a device's stored resources may be wiped */
    bool restarts;    /* a device is started again whenever it ends */
    bool no_redirect;
    uint64_t seed;
    const char *rerun; /* the command that, with --only, runs a vector again */
} trial_options;

typedef enum { TRIAL_JUDGED, TRIAL_FAULTY_VECTOR, TRIAL_NO_CLIENT, TRIAL_INTERRUPTED } trial_status;

typedef struct {
    trial_status status;
    sw_error problem; /* unless it was judged */
    vector_result result;
    bool mismatched; /* whatever the verdict that the rulings make of that */
    name_set uses;
    mismatches found;
    sw_symbol *saved; /* by the last case that ran */
    size_t saved_count;
} trial;

/* With `unmet`, the reason for a skip, nothing is sent. */
void trial_run(trial *self, stage *venue, const target *client, const vector *source,
               const trial_options *options, const char *unmet);

/* An error for a vector that could not even start. */
void trial_give_error(trial *self, const vector *source, const trial_options *options,
                      const char *reason);
void trial_free(trial *self);

/* Works out a vector for the built-in device without sending it, to find faults in it, and gives
 * it its default `covers`. */
bool trial_rehearse(const target *nominal, vector *source, sw_error *error);

#endif
