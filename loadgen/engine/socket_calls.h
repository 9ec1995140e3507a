/* Reads and writes on non-blocking sockets, none of which ever waits. Many at once take one system
 * call through io_uring, if the build has liburing and the system allows it, and otherwise one
 * each.
 */
#ifndef LOADGEN_ENGINE_SOCKET_CALLS_H
#define LOADGEN_ENGINE_SOCKET_CALLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SOCKET_CALLS_AT_ONCE = 64 };

/* The fault of a read that finds an orderly close. */
enum { SOCKET_CLOSED = -1 };

typedef enum { SOCKET_READ, SOCKET_WRITE } socket_direction;

typedef struct {
    uint8_t *bytes; /* a write leaves them as they are */
    uint32_t size;  /* 0 for a call that is not to be made */
    int socket;
    uint32_t moved; /* how many bytes went, which may be none */
    int fault;      /* 0, an errno or SOCKET_CLOSED */
} socket_call;

void socket_call_make(socket_call *call, socket_direction direction);

typedef struct socket_ring socket_ring;

/* NULL if io_uring cannot be used, which the functions below accept. It takes one open file. */
socket_ring *socket_ring_new(void);
void socket_ring_free(socket_ring *ring);

/* Makes up to SOCKET_CALLS_AT_ONCE calls, each on a socket of its own. */
void socket_calls_make(socket_ring *ring, socket_call *calls, size_t count,
                       socket_direction direction);

#endif
