/* The least client that keeps one key event in flight on each connection: bare epoll, with no VM,
 * no parsing and no measuring. It prints how many round trips it made.
 *
 *     bench_client HOST:PORT CONNECTIONS DURATION */
#include "core/features.h"
#include "support/address.h"
#include "support/clock.h"

#include <errno.h>
#include <inttypes.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>

enum { BATCH = 1024, READ_SIZE = 4096, WAIT_MILLISECONDS = 100 };

static bool send_all(int socket, const sw_buffer *bytes)
{
    return send(socket, bytes->data, bytes->size, MSG_NOSIGNAL) == (ssize_t)bytes->size;
}

static bool open_connection(int poller, const address *place, const sw_buffer *greeting)
{
    const int on = 1;
    int fd = socket(place->storage.ss_family, SOCK_STREAM, 0);
    struct epoll_event wanted = {.events = EPOLLIN, .data.fd = fd};
    return fd >= 0 && setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 &&
           connect(fd, (const struct sockaddr *)&place->storage, place->size) == 0 &&
           epoll_ctl(poller, EPOLL_CTL_ADD, fd, &wanted) == 0 && send_all(fd, greeting);
}

/* An answer is one small write, so on loopback it is one read. */
static bool exchange(int poller, const sw_buffer *request, uint64_t duration, uint64_t *answers)
{
    for (uint64_t end = clock_now() + duration; clock_now() < end;) {
        struct epoll_event events[BATCH];
        int count = epoll_wait(poller, events, BATCH, WAIT_MILLISECONDS);
        for (int i = 0; i < count; i++) {
            uint8_t bytes[READ_SIZE];
            if (recv(events[i].data.fd, bytes, sizeof bytes, 0) <= 0 ||
                !send_all(events[i].data.fd, request)) {
                return false;
            }
            (*answers)++;
        }
    }
    return true;
}

static bool run(const address *place, uint64_t connections, uint64_t duration, sw_error *error)
{
    sw_constants constants;
    sw_constants_init(&constants);
    sw_buffer greeting = {0};
    sw_features_encode(&(sw_features){0}, &constants, &greeting);
    sw_buffer request = {0};
    sw_packet_append(&request, constants.value[SW_CMD_EVENT], constants.value[SW_VEC_KEYPRESS],
                     (const uint32_t[]){0, ' ', 1, 0}, 4, SW_LITTLE_ENDIAN);
    int poller = epoll_create1(0);
    bool well = poller >= 0;
    for (uint64_t i = 0; well && i < connections; i++) {
        well = open_connection(poller, place, &greeting);
    }
    uint64_t answers = 0;
    well = (well && exchange(poller, &request, duration, &answers)) ||
           sw_fail(error, "a connection failed: %s", strerror(errno));
    printf("%" PRIu64 "\n", answers > connections ? answers - connections : 0);
    sw_buffer_free(&greeting);
    sw_buffer_free(&request);
    return well;
}

int main(int argc, char **argv)
{
    sw_error error = {"usage: bench_client HOST:PORT CONNECTIONS DURATION"};
    endpoint target;
    address place;
    uint64_t duration = 0;
    if (argc == 4 && endpoint_parse(argv[1], &target, &error) &&
        endpoint_resolve(&target, &place, 1, &error) > 0 &&
        duration_parse(argv[3], &duration, &error) &&
        run(&place, strtoull(argv[2], NULL, 10), duration, &error)) {
        return EXIT_SUCCESS;
    }
    fprintf(stderr, "bench_client: %s\n", error.message);
    return EXIT_FAILURE;
}
