/* Each test runs twice: with one system call for each, and through a ring where there can be one.
 */
#include "loadgen/engine/socket_calls.h"

#include "tests/kit/kit.h"

#include <errno.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PAIRS = SOCKET_CALLS_AT_ONCE, ROOM = 128, PATIENCE_MS = 20000 };

static socket_ring *ring;
static socket_call calls[PAIRS];
static uint8_t rooms[PAIRS][ROOM];
static int peers[PAIRS];

/* Gives each call a non-blocking TCP socket, whose other end blocks. */
static void open_pairs(bool with_ring)
{
    struct sockaddr_in place = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof place;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    ck_assert_int_eq(bind(listener, (struct sockaddr *)&place, size), 0);
    ck_assert_int_eq(listen(listener, 1), 0);
    ck_assert_int_eq(getsockname(listener, (struct sockaddr *)&place, &size), 0);
    for (int i = 0; i < PAIRS; i++) {
        peers[i] = socket(AF_INET, SOCK_STREAM, 0);
        ck_assert_int_eq(connect(peers[i], (struct sockaddr *)&place, size), 0);
        int own = accept4(listener, NULL, NULL, SOCK_NONBLOCK);
        calls[i] = (socket_call){.bytes = rooms[i], .size = ROOM, .socket = own};
    }
    close(listener);
    ring = with_ring ? socket_ring_new() : NULL;
}

static void await_readable(int index)
{
    struct pollfd watched = {.fd = calls[index].socket, .events = POLLIN};
    ck_assert_int_eq(poll(&watched, 1, PATIENCE_MS), 1);
}

static void reset_peer(int index)
{
    const struct linger abruptly = {.l_onoff = 1};
    setsockopt(peers[index], SOL_SOCKET, SO_LINGER, &abruptly, sizeof abruptly);
    close(peers[index]);
    await_readable(index);
}

static void expect(int index, uint32_t moved, int fault)
{
    ck_assert_msg(calls[index].moved == moved && calls[index].fault == fault,
                  "call %d moved %u with fault %d, not %u with %d", index, calls[index].moved,
                  calls[index].fault, moved, fault);
}

START_TEST(each_read_gets_its_own_bytes_or_its_own_fault)
{
    enum { SILENT, CLOSED, RESET, LEFT_OUT, FIRST_HEARD };
    open_pairs(_i);
    close(peers[CLOSED]);
    await_readable(CLOSED);
    reset_peer(RESET);
    uint8_t sent[ROOM];
    for (int i = LEFT_OUT; i < PAIRS; i++) {
        memset(sent, i, sizeof sent);
        ck_assert_int_eq(send(peers[i], sent, i, 0), i);
        await_readable(i);
    }
    calls[LEFT_OUT].size = 0;

    socket_calls_make(ring, calls, PAIRS, SOCKET_READ);

    expect(SILENT, 0, 0);
    expect(CLOSED, 0, SOCKET_CLOSED);
    expect(RESET, 0, ECONNRESET);
    ck_assert_int_eq(recv(calls[LEFT_OUT].socket, sent, ROOM, 0), LEFT_OUT);
    for (int i = FIRST_HEARD; i < PAIRS; i++) {
        expect(i, i, 0);
        memset(sent, i, sizeof sent);
        ck_assert_mem_eq(rooms[i], sent, i);
    }

    /* The read that found nothing is not left waiting to take what comes later. */
    ck_assert_int_eq(send(peers[SILENT], sent, 1, 0), 1);
    await_readable(SILENT);
    ck_assert_int_eq(recv(calls[SILENT].socket, sent, ROOM, 0), 1);
    socket_ring_free(ring);
}
END_TEST

START_TEST(writes_go_whole_or_in_part_and_never_wait)
{
    enum { BLOCKED, RESET, FIRST_OPEN, FLOOD = 1 << 20, MOST_FLOODS = 100 };
    static uint8_t flood[FLOOD];
    open_pairs(_i);
    reset_peer(RESET);
    const int small = 4096;
    setsockopt(calls[BLOCKED].socket, SOL_SOCKET, SO_SNDBUF, &small, sizeof small);
    calls[BLOCKED].bytes = flood;
    calls[BLOCKED].size = FLOOD;
    for (int i = FIRST_OPEN; i < PAIRS; i++) {
        memset(rooms[i], i, ROOM);
    }

    socket_calls_make(ring, calls, PAIRS, SOCKET_WRITE);

    size_t taken = calls[BLOCKED].moved;
    ck_assert(taken > 0 && taken < FLOOD && calls[BLOCKED].fault == 0);
    expect(RESET, 0, ECONNRESET);
    for (int i = FIRST_OPEN; i < PAIRS; i++) {
        uint8_t got[ROOM];
        expect(i, ROOM, 0);
        ck_assert_int_eq(recv(peers[i], got, ROOM, MSG_WAITALL), ROOM);
        ck_assert_mem_eq(got, rooms[i], ROOM);
    }
    for (int round = 0; round < MOST_FLOODS && calls[BLOCKED].moved > 0; round++) {
        socket_calls_make(ring, calls, PAIRS, SOCKET_WRITE);
        taken += calls[BLOCKED].moved;
    }
    expect(BLOCKED, 0, 0);
    expect(RESET, 0, EPIPE);

    /* The peer gets just what the calls said that they moved. */
    close(calls[BLOCKED].socket);
    size_t arrived = 0;
    for (ssize_t size; (size = recv(peers[BLOCKED], flood, FLOOD, 0)) > 0;) {
        arrived += size;
    }
    ck_assert_uint_eq(arrived, taken);
    socket_ring_free(ring);
}
END_TEST

START_TEST(a_ring_that_the_system_refuses_is_null)
{
    struct rlimit usual;
    getrlimit(RLIMIT_NOFILE, &usual);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max});
    ring = socket_ring_new();
    setrlimit(RLIMIT_NOFILE, &usual);
    ck_assert_ptr_null(ring);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_read_gets_its_own_bytes_or_its_own_fault, 0, 2);
    tcase_add_loop_test(tests, writes_go_whole_or_in_part_and_never_wait, 0, 2);
    tcase_add_test(tests, a_ring_that_the_system_refuses_is_null);
}
