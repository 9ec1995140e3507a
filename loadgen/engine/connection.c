#include "loadgen/engine/connection.h"

#include <errno.h>
#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { SMALL_WINDOW = 4096 };

static void set_option(int socket, int level, int name, int value)
{
    setsockopt(socket, level, name, &value, sizeof value);
}

static int start_connecting(int socket, const connection_request *request)
{
    set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    if (request->small_window) {
        set_option(socket, SOL_SOCKET, SO_RCVBUF, SMALL_WINDOW);
    }
    const address *source = request->source;
    if (source != NULL) {
        /* Left to connect, a port need only be free towards this one server. */
        set_option(socket, IPPROTO_IP, IP_BIND_ADDRESS_NO_PORT, 1);
        if (bind(socket, (const struct sockaddr *)&source->storage, source->size) != 0) {
            return errno;
        }
    }
    const address *server = request->server;
    int result = connect(socket, (const struct sockaddr *)&server->storage, server->size);
    return result == 0 || errno == EINPROGRESS ? 0 : errno;
}

static int await_writable(connection *self)
{
    if (self->writable != NULL) {
        return 0;
    }
    const struct event *like = &self->readable;
    self->writable = event_new(event_get_base(like), self->socket, EV_WRITE | EV_PERSIST,
                               event_get_callback(like), event_get_callback_arg(like));
    return self->writable != NULL && event_add(self->writable, NULL) == 0 ? 0 : ENOMEM;
}

static void forget_writable(connection *self)
{
    if (self->writable != NULL) {
        event_free(self->writable);
        self->writable = NULL;
    }
}

int connection_open(connection *self, const connection_request *request)
{
    int family = request->server->storage.ss_family;
    int opened = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (opened < 0) {
        return errno;
    }
    *self = (connection){.socket = opened, .open = true, .paused = true};
    event_assign(&self->readable, request->base, opened, EV_READ | EV_PERSIST, request->callback,
                 request->user);
    int fault = start_connecting(opened, request);
    fault = fault != 0 ? fault : await_writable(self);
    if (fault != 0) {
        connection_close(self);
    }
    return fault;
}

/* On loopback, a socket that is given the very port it is calling connects to itself. */
static bool is_own_peer(int socket)
{
    struct sockaddr_storage own = {0};
    struct sockaddr_storage peer = {0};
    socklen_t size = sizeof own;
    return getsockname(socket, (struct sockaddr *)&own, &size) == 0 &&
           getpeername(socket, (struct sockaddr *)&peer, &size) == 0 &&
           evutil_sockaddr_cmp((struct sockaddr *)&own, (struct sockaddr *)&peer, 1) == 0;
}

int connection_outcome(connection *self)
{
    forget_writable(self);
    int fault = 0;
    socklen_t size = sizeof fault;
    if (getsockopt(self->socket, SOL_SOCKET, SO_ERROR, &fault, &size) != 0) {
        return errno;
    }
    return fault == 0 && is_own_peer(self->socket) ? ECONNREFUSED : fault;
}

void connection_close(connection *self)
{
    if (connection_is_open(self)) {
        forget_writable(self);
        event_del(&self->readable);
        close(self->socket);
        *self = (connection){0};
    }
}

void connection_pause(connection *self, bool paused)
{
    self->paused = paused;
    if (paused) {
        event_del(&self->readable);
    } else {
        event_add(&self->readable, NULL);
    }
}

void connection_wrote(connection *self, socket_call *write)
{
    if (write->moved == write->size || write->fault != 0) {
        forget_writable(self);
    } else {
        write->fault = await_writable(self);
    }
}

short connection_poll(const connection *self)
{
    struct pollfd watched = {.fd = self->socket, .events = POLLIN | POLLOUT};
    if (!connection_is_open(self) || poll(&watched, 1, 0) <= 0) {
        return 0;
    }
    bool broken = (watched.revents & (POLLERR | POLLHUP)) != 0;
    bool readable = !self->paused && (broken || (watched.revents & POLLIN) != 0);
    bool writable = self->writable != NULL && (broken || (watched.revents & POLLOUT) != 0);
    return (short)((readable ? EV_READ : 0) | (writable ? EV_WRITE : 0));
}

bool connection_is_delivered(const connection *self)
{
    int unacknowledged = 0;
    return ioctl(self->socket, SIOCOUTQ, &unacknowledged) != 0 || unacknowledged == 0;
}

load_error connection_name_fault(int fault)
{
    switch (fault) {
    case SOCKET_CLOSED:
        return LOAD_ERROR_CLOSED;
    case ECONNREFUSED:
        return LOAD_ERROR_REFUSED;
    case ECONNRESET:
    case ECONNABORTED:
    case EPIPE:
        return LOAD_ERROR_RESET;
    case ETIMEDOUT:
        return LOAD_ERROR_TIMED_OUT;
    case ENETUNREACH:
    case EHOSTUNREACH:
    case ENETDOWN:
    case EHOSTDOWN:
    case EAFNOSUPPORT:
        return LOAD_ERROR_UNREACHABLE;
    case EADDRNOTAVAIL:
    case EADDRINUSE:
        return LOAD_ERROR_OUT_OF_PORTS;
    case EMFILE:
    case ENFILE:
        return LOAD_ERROR_OUT_OF_FILES;
    default:
        return LOAD_ERROR_OTHER;
    }
}
