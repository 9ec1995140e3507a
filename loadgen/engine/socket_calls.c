#include "loadgen/engine/socket_calls.h"

#include "support/alloc.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>

/* `result` is a count, or an errno negated. */
static void conclude(socket_call *call, socket_direction direction, ssize_t result)
{
    call->moved = result > 0 ? (uint32_t)result : 0;
    if (result == 0 && direction == SOCKET_READ) {
        call->fault = SOCKET_CLOSED;
    } else {
        call->fault = result >= 0 || result == -EAGAIN || result == -EINTR ? 0 : (int)-result;
    }
}

void socket_call_make(socket_call *call, socket_direction direction)
{
    ssize_t result = direction == SOCKET_READ
                         ? recv(call->socket, call->bytes, call->size, 0)
                         : send(call->socket, call->bytes, call->size, MSG_NOSIGNAL);
    conclude(call, direction, result >= 0 ? result : -errno);
}

#ifdef SWIMTEST_URING
#include <liburing.h>

/* For fewer calls than this, the ring costs more than it saves. */
enum { FEWEST_FOR_RING = 4 };

struct socket_ring {
    struct io_uring queues;
    bool broken; /* the kernel refused some calls, which must never be submitted later */
};

/* The flags ask for Linux 6.1, where a call with MSG_DONTWAIT is sure to end as it is submitted. */
socket_ring *socket_ring_new(void)
{
    socket_ring *ring = alloc_array(1, sizeof *ring);
    unsigned flags =
        IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN | IORING_SETUP_SUBMIT_ALL;
    if (io_uring_queue_init(SOCKET_CALLS_AT_ONCE, &ring->queues, flags) != 0) {
        free(ring);
        return NULL;
    }
    return ring;
}

void socket_ring_free(socket_ring *ring)
{
    if (ring != NULL) {
        io_uring_queue_exit(&ring->queues);
        free(ring);
    }
}

static void queue_call(socket_ring *ring, socket_call *call, socket_direction direction)
{
    struct io_uring_sqe *entry = io_uring_get_sqe(&ring->queues);
    if (direction == SOCKET_READ) {
        io_uring_prep_recv(entry, call->socket, call->bytes, call->size, MSG_DONTWAIT);
    } else {
        io_uring_prep_send(entry, call->socket, call->bytes, call->size,
                           MSG_DONTWAIT | MSG_NOSIGNAL);
    }
    io_uring_sqe_set_data(entry, call);

    /* This stands if the result is lost, since the stream cannot then be trusted. */
    conclude(call, direction, -EIO);
}

static bool take_result(socket_ring *ring, socket_direction direction)
{
    struct io_uring_cqe *ending = NULL;
    int fault = 0;
    do {
        fault = io_uring_wait_cqe(&ring->queues, &ending);
    } while (fault == -EINTR);
    if (fault == 0) {
        conclude(io_uring_cqe_get_data(ending), direction, ending->res);
        io_uring_cqe_seen(&ring->queues, ending);
    }
    return fault == 0;
}

/* Returns how many of the calls, from the first on, it has made. */
static size_t make_in_ring(socket_ring *ring, socket_call **calls, size_t count,
                           socket_direction direction)
{
    if (ring == NULL || ring->broken || count < FEWEST_FOR_RING) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        queue_call(ring, calls[i], direction);
    }
    int submitted = io_uring_submit(&ring->queues);
    size_t made = submitted > 0 ? (size_t)submitted : 0;
    ring->broken = made < count;
    for (size_t i = 0; i < made; i++) {
        ring->broken |= !take_result(ring, direction);
    }
    return made;
}
#else
socket_ring *socket_ring_new(void)
{
    return NULL;
}

void socket_ring_free(socket_ring *ring)
{
    (void)ring;
}

static size_t make_in_ring(socket_ring *ring, socket_call **calls, size_t count,
                           socket_direction direction)
{
    (void)ring, (void)calls, (void)count, (void)direction;
    return 0;
}
#endif

void socket_calls_make(socket_ring *ring, socket_call *calls, size_t count,
                       socket_direction direction)
{
    socket_call *wanted[SOCKET_CALLS_AT_ONCE];
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (calls[i].size > 0) {
            wanted[total++] = &calls[i];
        }
    }
    for (size_t i = make_in_ring(ring, wanted, total, direction); i < total; i++) {
        socket_call_make(wanted[i], direction);
    }
}
