/* The client under test, launched or awaited, across all of its connections. Deadlines are on
 * clock_now's clock, and every wait ends at an interrupt. */
#ifndef HARNESS_PEER_H
#define HARNESS_PEER_H

#include "core/features.h"
#include "harness/doors.h"
#include "harness/link.h"
#include "harness/process.h"

typedef struct {
    const char *command; /* with {host} and {port}; NULL to wait for a device */
    endpoint listen;
    const sw_constants *constants;
    FILE *trace;              /* or NULL */
    uint64_t connect_timeout; /* for a client to start and connect */
    uint64_t timeout;         /* for an answer */
} peer_options;

typedef struct {
    peer_options options;
    doors doors;
    process process;
    bool detached; /* the command ended well before the client connected: it was a launcher */
    bool fresh;    /* launched, and nothing has been sent to it */
    wire_link link;
    int door; /* of the connection */
    sw_features features;
} peer;

typedef enum {
    PEER_READY, /* connected, or more bytes have come */
    PEER_CLOSED,
    PEER_EXITED,
    PEER_STRANGER, /* it connected, but with no good FeaturePacket */
    PEER_TIMED_OUT,
    PEER_INTERRUPTED
} peer_event;

bool peer_open(peer *client, const peer_options *options, sw_error *error);
void peer_close(peer *client);

/* Makes sure of a connection, launching the client if need be. Else `error` says why not. */
peer_event peer_connect(peer *client, sw_error *error);

/* Waits for the client's next connection and its FeaturePacket, or for its process to end. `error`
 * is set for a stranger. */
peer_event peer_accept(peer *client, uint64_t deadline, sw_error *error);

/* Sends what is queued on the link, until more bytes come in. */
peer_event peer_exchange(peer *client, uint64_t deadline);

/* Gives up a client whose state is in doubt: ends a launched one, and hangs up on a device. */
void peer_discard(peer *client);

/* Whether we would see its process end. */
bool peer_is_watched(const peer *client);
bool peer_is_on_loopback(const peer *client);

#endif
