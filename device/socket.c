#include "device/socket.h"

#include "support/clock.h"

#include <errno.h>
#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { QUIET_MILLISECONDS = 20, DISCARD_SIZE = 16384 };
#define HANG_UP_LIMIT (3 * SECOND)

int socket_dial(const address *place)
{
    int fd = socket(place->storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        return -1;
    }
    const int on = 1;
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(fd, (const struct sockaddr *)&place->storage, place->size) < 0 &&
        errno != EINPROGRESS) {
        int cause = errno;
        close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}

/* TCP lets a socket that dials an unused local port be given that port, and reach itself. */
static bool reached_itself(int socket)
{
    address own = {.size = sizeof own.storage};
    address peer = {.size = sizeof peer.storage};
    return getsockname(socket, (struct sockaddr *)&own.storage, &own.size) == 0 &&
           getpeername(socket, (struct sockaddr *)&peer.storage, &peer.size) == 0 &&
           memcmp(&own.storage, &peer.storage, own.size) == 0;
}

int socket_outcome(int socket)
{
    int cause = 0;
    socklen_t size = sizeof cause;
    if (getsockopt(socket, SOL_SOCKET, SO_ERROR, &cause, &size) < 0) {
        return errno;
    }
    return cause == 0 && reached_itself(socket) ? ECONNREFUSED : cause;
}

static bool would_block(void)
{
    return errno == EAGAIN || errno == EINTR;
}

bool socket_send(int socket, sw_client *client)
{
    size_t size = 0;
    const uint8_t *bytes = sw_client_output(client, &size);
    if (size == 0) {
        return false;
    }
    ssize_t sent = send(socket, bytes, size, MSG_NOSIGNAL);
    if (sent < 0 && would_block()) {
        return true;
    }
    size_t taken = sent < 0 ? size : (size_t)sent;
    sw_client_output_sent(client, taken);
    return taken < size;
}

/* Reads and drops what has come. False once the server has closed its side. */
static bool discard_input(int socket)
{
    uint8_t bytes[DISCARD_SIZE];
    ssize_t size = recv(socket, bytes, sizeof bytes, 0);
    return size > 0 || (size < 0 && would_block());
}

static bool all_acknowledged(int socket)
{
    int waiting = 0;
    /* The FIN counts as one, and its acknowledgement may be delayed. */
    return ioctl(socket, SIOCOUTQ, &waiting) < 0 || waiting <= 1;
}

/* Closing with unread input makes TCP reset the connection, which can discard what the server has
 * yet to read. So this reads on until the server closes too, or has everything and falls quiet. */
void socket_hang_up(int socket, sw_client *client)
{
    uint64_t limit = clock_now() + HANG_UP_LIMIT;
    bool open = true;
    /* It reads while it sends, since the server may be blocked in a write of its own. */
    while (socket_send(socket, client) && clock_now() < limit) {
        struct pollfd watched = {socket, open ? POLLIN | POLLOUT : POLLOUT, 0};
        poll(&watched, 1, QUIET_MILLISECONDS);
        open = open && discard_input(socket);
    }
    shutdown(socket, SHUT_WR);
    while (open && clock_now() < limit) {
        struct pollfd watched = {socket, POLLIN, 0};
        bool quiet = poll(&watched, 1, QUIET_MILLISECONDS) == 0;
        open = quiet ? !all_acknowledged(socket) : discard_input(socket);
    }
    close(socket);
}
