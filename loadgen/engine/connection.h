/* One non-blocking TCP socket on libevent: a persistent read event, direct writes, and a write
 * event only while connecting or after a short write. A zeroed one is closed. */
#ifndef LOADGEN_ENGINE_CONNECTION_H
#define LOADGEN_ENGINE_CONNECTION_H

#include "reports/load_report.h"
#include "support/address.h"

#include <event2/event.h>

typedef struct {
    struct event *readable; /* NULL while closed */
    struct event *writable; /* NULL unless it is waiting for that */
    int socket;
    short events; /* for its user: those that are yet to be handled */
    bool paused;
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
    return self->readable != NULL;
}

void connection_pause(connection *self, bool paused);

/* Each returns how many bytes went, which may be none, and sets `*fault` to 0, an errno, or
 * CONNECTION_CLOSED for an orderly close. A short write asks for an EV_WRITE. */
enum { CONNECTION_CLOSED = -1 };
size_t connection_read(connection *self, uint8_t *bytes, size_t size, int *fault);
size_t connection_write(connection *self, const uint8_t *bytes, size_t size, int *fault);

/* What the event loop would report now, of EV_READ and EV_WRITE. */
short connection_poll(const connection *self);

/* Whether the other machine has acknowledged all that was written. */
bool connection_is_delivered(const connection *self);

load_error connection_name_fault(int fault);

#endif
