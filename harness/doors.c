#include "harness/doors.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <unistd.h>

/* These stay in loopback even for a client that reads IO_SERVERIP backwards. */
static const char *const side_hosts[DOOR_COUNT] = {NULL, NULL, "127.0.0.127", "127.0.1.127",
                                                   "127.1.0.127"};

bool doors_open(doors *set, const endpoint *main, sw_error *error)
{
    set->main = *main;
    set->sockets[MAIN_DOOR] = endpoint_listen(&set->main, error);
    endpoint side = *main;
    side.port = 0;
    for (int door = MAIN_DOOR + 1; door < DOOR_COUNT; door++) {
        if (side_hosts[door] != NULL) {
            snprintf(side.host, sizeof side.host, "%s", side_hosts[door]);
        }
        set->sockets[door] = set->sockets[MAIN_DOOR] < 0 ? -1 : endpoint_listen(&side, NULL);
    }
    set->side_port = side.port;
    return set->sockets[MAIN_DOOR] >= 0;
}

void doors_close(doors *set)
{
    for (int door = 0; door < DOOR_COUNT; door++) {
        if (set->sockets[door] >= 0) {
            close(set->sockets[door]);
        }
    }
}

uint32_t door_ip(int door)
{
    return side_hosts[door] == NULL ? 0 : ntohl(inet_addr(side_hosts[door]));
}

int doors_find(const doors *set, uint32_t ip)
{
    for (int door = MAIN_DOOR + 1; door < DOOR_COUNT; door++) {
        if (set->sockets[door] >= 0 && door_ip(door) == ip) {
            return door;
        }
    }
    return -1;
}

int doors_accept(const doors *set, int *door)
{
    for (int each = 0; each < DOOR_COUNT; each++) {
        int socket = set->sockets[each] < 0
                         ? -1
                         : accept4(set->sockets[each], NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (socket >= 0) {
            *door = each;
            return socket;
        }
    }
    return -1;
}
