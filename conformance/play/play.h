/* Plays a script against a connected client. */
#ifndef CONFORMANCE_PLAY_PLAY_H
#define CONFORMANCE_PLAY_PLAY_H

#include "conformance/play/judge.h"
#include "harness/peer.h"

/* The person at the device. `confirm` is false for no, and at the end of input. */
typedef struct {
    void (*ask)(const char *instruction);
    bool (*confirm)(const char *question);
} attendant;

/* One client, across the scripts that are played against it. */
typedef struct {
    peer client;
    const attendant *person; /* or NULL */
    uint64_t random;
    size_t timeouts;    /* that cost a verdict; after a few, the rest are waited for less long */
    sw_buffer leftover; /* cleanup that a script did not get to */
} stage;

typedef enum { PLAY_PASSED, PLAY_MISMATCH, PLAY_ERROR, PLAY_INTERRUPTED } play_result;

typedef struct {
    play_result result;
    size_t cases_failed;

    /* These describe the first case that went wrong. */
    const segment *failed;
    mismatches found;
    sw_error reason; /* of an error */
    string_list trace;
    char *client_output;
} outcome;

/* Afterwards the client may be without a connection. The outcome points into the script. */
void play_script(stage *venue, const script *plan, outcome *out);
void outcome_free(outcome *self);

/* Sends any leftover cleanup to a connected client, and waits until it is handled. */
void stage_tidy(stage *venue, const target *client);

/* Whether a connected client answers a barrier that is sent in this byte order. */
bool stage_answers(stage *venue, const target *client, sw_order order);

#endif
