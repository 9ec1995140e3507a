#include "support/address.h"

#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LISTEN_ADDRESSES = 8 };

static bool is_number(const char *text)
{
    return text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static bool read_port(const char *text, const char *digits, unsigned long least, endpoint *place,
                      sw_error *error)
{
    unsigned long port = is_number(digits) ? strtoul(digits, NULL, 10) : ULONG_MAX;
    if (port < least || port > UINT16_MAX) {
        return sw_fail(error, "the port in \"%s\" must be a number from %lu to %d", text, least,
                       UINT16_MAX);
    }
    place->port = (uint16_t)port;
    return true;
}

static bool read_host_and_port(const char *text, unsigned long least_port, endpoint *place,
                               sw_error *error)
{
    const char *colon = strrchr(text, ':');
    if (colon == NULL || colon == text || strchr(colon, ']') != NULL ||
        strpbrk(text, "/ \t\n") != NULL) {
        return sw_fail(error, "\"%s\" is not an address; write HOST:PORT, such as 127.0.0.1:7000",
                       text);
    }
    const char *host = text;
    size_t length = (size_t)(colon - text);
    if (length > 2 && text[0] == '[' && colon[-1] == ']') {
        host++;
        length -= 2;
    } else if (strcspn(text, ":[]") < length) {
        return sw_fail(error, "\"%s\" is not an address; write an IPv6 one like [::1]:7000", text);
    }
    if (length >= sizeof place->host) {
        return sw_fail(error, "a host name has at most %zu characters", sizeof place->host - 1);
    }
    memcpy(place->host, host, length);
    place->host[length] = '\0';
    return read_port(text, colon + 1, least_port, place, error);
}

bool endpoint_parse(const char *text, endpoint *place, sw_error *error)
{
    return read_host_and_port(text, 1, place, error);
}

bool endpoint_parse_listen(const char *text, endpoint *place, sw_error *error)
{
    const char *port = text + (text[0] == ':');
    if (!is_number(port)) {
        return read_host_and_port(text, 0, place, error);
    }
    *place = (endpoint){.host = "127.0.0.1"};
    return read_port(text, port, 0, place, error);
}

size_t endpoint_resolve(const endpoint *place, address *found, size_t capacity, sw_error *error)
{
    char port[sizeof "65535"];
    snprintf(port, sizeof port, "%u", place->port);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *list = NULL;
    int cause = getaddrinfo(place->host, port, &hints, &list);
    if (cause != 0) {
        sw_error_set(error, "cannot resolve \"%s\": %s", place->host,
                     cause == EAI_SYSTEM ? strerror(errno) : gai_strerror(cause));
        return 0;
    }
    size_t count = 0;
    for (const struct addrinfo *item = list; item != NULL && count < capacity;
         item = item->ai_next) {
        found[count] = (address){.size = item->ai_addrlen};
        memcpy(&found[count++].storage, item->ai_addr, item->ai_addrlen);
    }
    freeaddrinfo(list);
    return count;
}

/* Leaves the address that was bound in `where`, or errno set. */
static int listen_on(address *where)
{
    int listener = socket(where->storage.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0) {
        return -1;
    }
    const int on = 1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    struct sockaddr *name = (struct sockaddr *)&where->storage;
    /* The kernel cuts the backlog down to the most that it allows. */
    if (bind(listener, name, where->size) != 0 || listen(listener, INT_MAX) != 0 ||
        getsockname(listener, name, &where->size) != 0) {
        int cause = errno;
        close(listener);
        errno = cause;
        return -1;
    }
    return listener;
}

static uint16_t port_of(const address *where)
{
    const void *name = &where->storage;
    return ntohs(where->storage.ss_family == AF_INET6
                     ? ((const struct sockaddr_in6 *)name)->sin6_port
                     : ((const struct sockaddr_in *)name)->sin_port);
}

int endpoint_listen(endpoint *place, sw_error *error)
{
    char text[ENDPOINT_TEXT_SIZE];
    endpoint_format(place, text);
    address found[MAX_LISTEN_ADDRESSES];
    size_t count = endpoint_resolve(place, found, MAX_LISTEN_ADDRESSES, error);
    for (size_t i = 0; i < count; i++) {
        int listener = listen_on(&found[i]);
        if (listener >= 0) {
            place->port = port_of(&found[i]);
            return listener;
        }
        int cause = errno;
        sw_error_set(error, "cannot listen on %s: %s", text, strerror(cause));
        /* Clients of that name would reach whatever holds the port, and not us. */
        if (cause == EADDRINUSE) {
            break;
        }
    }
    return -1;
}

void endpoint_format(const endpoint *place, char text[ENDPOINT_TEXT_SIZE])
{
    snprintf(text, ENDPOINT_TEXT_SIZE, strchr(place->host, ':') != NULL ? "[%s]:%u" : "%s:%u",
             place->host, place->port);
}
