/* One non-blocking TCP socket on libevent: a persistent read event, direct writes, and a write
 * event only while connecting or after a short write. A zeroed one is closed. */
#ifndef LOADGEN_ENGINE_CONNECTION_H
#define LOADGEN_ENGINE_CONNECTION_H

#include "loadgen/engine/socket_calls.h"
#include "reports/load_report.h"
#include "support/address.h"

#include <event2/event.h>
#include <event2/event_struct.h>

/* It must not move while it is open. */
typedef struct {
    struct event *writable;   /* NULL unless it is waiting for that */
    const socket_call *ahead; /* for its user: a read that is yet to be handled, or NULL */
    int socket;
    short events; /* for its user: those that are yet to be handled */
    bool open;
    bool paused;
    struct event readable; /* not on the heap, where libevent would miss the cache for each */
} connection;

typedef struct {
    struct event_base *base;
    const address *server;
    const address *source;      /* or NULL */
    bool small_window;          /* so that a server soon feels a slow reader */
    event_callback_fn callback; /* gets EV_READ or EV_WRITE */
    void *user;
} connection_request;

/* Starts to connect, with reading paused, and returns 0 or an errno. EV_WRITE tells of the end of
 * the attempt, and connection_outcome then gives 0 or its errno. */
int connection_open(connection *self, const connection_request *request);
int connection_outcome(connection *self);
void connection_close(connection *self);

static inline bool connection_is_open(const connection *self)
{
    return self->open;
}

void connection_pause(connection *self, bool paused);

/* Follows each write, and asks for an EV_WRITE if it was short. That may add a fault to it. */
void connection_wrote(connection *self, socket_call *write);

/* What the event loop would report now, of EV_READ and EV_WRITE. */
short connection_poll(const connection *self);

/* Whether the other machine has acknowledged all that was written. */
bool connection_is_delivered(const connection *self);

load_error connection_name_fault(int fault);

#endif
