#include "harness/demo/connection.h"

#include "support/alloc.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <unistd.h>

enum { READ_SIZE = 8192, GREETING_SECONDS = 30 };

typedef struct demo_connection {
    demo_player player; /* first, so that a seat leads to its connection */
    demo_connections *set;
    LIST_ENTRY(demo_connection) link;
    int socket;
    struct event *readable;
    struct event *writable; /* only while output waits */
} demo_connection;

static void stop_writing(demo_connection *self)
{
    if (self->writable != NULL) {
        event_free(self->writable);
        self->writable = NULL;
    }
}

/* `cause` is DEMO_KEEP when it was not the server's choice. */
static void end(demo_connection *self, demo_drop cause)
{
    if (cause != DEMO_KEEP) {
        self->set->game.counts->drops[cause]++;
    }
    stop_writing(self);
    if (self->readable != NULL) {
        event_free(self->readable);
    }
    close(self->socket);
    demo_player_free(&self->player);
    LIST_REMOVE(self, link);
    free(self);
}

static void on_writable(evutil_socket_t socket, short what, void *context);

static bool await_writable(demo_connection *self)
{
    if (self->writable == NULL) {
        self->writable =
            event_new(self->set->base, self->socket, EV_WRITE | EV_PERSIST, on_writable, self);
    }
    return self->writable != NULL && event_add(self->writable, NULL) == 0;
}

/* May end the connection. When a write fails, the read event is left to find the end. */
static void flush(demo_connection *self)
{
    sw_buffer *output = &self->player.out.bytes;
    demo_drop drop = demo_player_check_backlog(&self->player);
    if (drop != DEMO_KEEP) {
        end(self, drop);
        return;
    }
    ssize_t sent =
        output->size > 0 ? send(self->socket, output->data, output->size, MSG_NOSIGNAL) : 0;
    if (sent > 0) {
        self->set->game.counts->of[DEMO_BYTES_SENT] += (uint64_t)sent;
        sw_buffer_consume(output, (size_t)sent);
    }
    if (output->size == 0 || (sent < 0 && errno != EAGAIN)) {
        sw_buffer_free(output);
        stop_writing(self);
    } else if (!await_writable(self)) {
        end(self, DEMO_DROP_NO_MEMORY);
    }
}

static void on_writable(evutil_socket_t socket, short what, void *context)
{
    (void)socket;
    (void)what;
    flush(context);
}

static void flush_neighbours(const demo_connection *self)
{
    for (size_t i = 0; i < DEMO_SEAT_COUNT; i++) {
        demo_connection *other = (demo_connection *)self->player.room->seats[i].player;
        if (other != NULL && other != self) {
            flush(other);
        }
    }
}

static void take_bytes(demo_connection *self, const uint8_t *bytes, size_t size)
{
    self->set->game.counts->of[DEMO_BYTES_RECEIVED] += size;
    bool was_silent = self->player.session.stage == DEMO_AWAITING_FEATURES;
    bool room_told = false;
    demo_drop drop = demo_player_receive(&self->player, bytes, size, &room_told);
    if (drop != DEMO_KEEP) {
        end(self, drop);
        return;
    }
    if (was_silent && self->player.session.stage != DEMO_AWAITING_FEATURES) {
        event_remove_timer(self->readable);
    }
    if (room_told) {
        flush_neighbours(self);
    }
    flush(self);
}

static void on_readable(evutil_socket_t socket, short what, void *context)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(socket, bytes, sizeof bytes, 0);
    if (size > 0) {
        take_bytes(context, bytes, (size_t)size);
    } else if (size == 0 || errno != EAGAIN) {
        end(context, DEMO_KEEP);
    } else if (what & EV_TIMEOUT) {
        end(context, DEMO_DROP_SILENT);
    }
}

void demo_connections_add(demo_connections *set, int socket)
{
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    /* Left to itself, the kernel would keep megabytes for a client that does not read. */
    const int buffer_size = DEMO_MAX_BACKLOG;
    setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &buffer_size, sizeof buffer_size);
    demo_connection *self = alloc_array(1, sizeof *self);
    demo_player_init(&self->player, &set->game);
    self->set = set;
    self->socket = socket;
    LIST_INSERT_HEAD(&set->all, self, link);
    set->game.counts->of[DEMO_CONNECTIONS]++;
    const struct timeval patience = {.tv_sec = GREETING_SECONDS};
    self->readable = event_new(set->base, socket, EV_READ | EV_PERSIST, on_readable, self);
    if (self->readable == NULL || event_add(self->readable, &patience) < 0) {
        end(self, DEMO_DROP_NO_MEMORY);
    }
}

void demo_connections_close(demo_connections *set)
{
    for (demo_connection *next = LIST_FIRST(&set->all); next != NULL;) {
        demo_connection *self = next;
        next = LIST_NEXT(self, link);
        end(self, DEMO_KEEP);
    }
}
