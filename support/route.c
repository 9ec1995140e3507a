#include "support/route.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

/* 0 for an address of another family. */
static uint32_t ipv4_of(const address *place)
{
    const struct sockaddr_in *v4 = (const struct sockaddr_in *)&place->storage;
    return place->storage.ss_family == AF_INET ? ntohl(v4->sin_addr.s_addr) : 0;
}

static bool ipv4_is_loopback(uint32_t ip)
{
    return ip >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

/* Returns how many of the addresses were added. */
static size_t allow_addresses(route *self, const address *found, size_t count)
{
    size_t before = self->allowed_count;
    for (size_t i = 0; i < count && self->allowed_count < ROUTE_MAX_ALLOWED; i++) {
        if (ipv4_of(&found[i]) != 0) {
            self->allowed[self->allowed_count++] = ipv4_of(&found[i]);
        }
    }
    return self->allowed_count - before;
}

bool route_init(route *self, const endpoint *target, sw_error *error)
{
    *self = (route){.target = *target};
    self->address_count = endpoint_resolve(target, self->addresses, ROUTE_MAX_ADDRESSES, error);
    allow_addresses(self, self->addresses, self->address_count);
    return self->address_count > 0;
}

bool route_allow(route *self, const char *host, sw_error *error)
{
    if (self->allowed_count == ROUTE_MAX_ALLOWED) {
        return sw_fail(error, "redirects can be allowed to %d addresses at most",
                       ROUTE_MAX_ALLOWED);
    }
    endpoint place = {.port = self->target.port};
    snprintf(place.host, sizeof place.host, "%s", host);
    address found[ROUTE_MAX_ADDRESSES];
    size_t count = endpoint_resolve(&place, found, ROUTE_MAX_ADDRESSES, error);
    if (count == 0) {
        return false;
    }
    if (allow_addresses(self, found, count) == 0) {
        return sw_fail(error, "%s has no IPv4 address, which is all that a redirect can name",
                       host);
    }
    return true;
}

bool route_is_loopback(const route *self)
{
    const address *first = &self->addresses[0];
    if (first->storage.ss_family == AF_INET6) {
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)&first->storage)->sin6_addr);
    }
    return ipv4_is_loopback(ipv4_of(first));
}

static bool is_allowed(const route *self, uint32_t ip)
{
    for (size_t i = 0; i < self->allowed_count; i++) {
        if (self->allowed[i] == ip) {
            return true;
        }
    }
    return self->allows_loopback && ipv4_is_loopback(ip);
}

static void set_port(address *place, uint16_t port)
{
    if (place->storage.ss_family == AF_INET6) {
        ((struct sockaddr_in6 *)&place->storage)->sin6_port = htons(port);
    } else {
        ((struct sockaddr_in *)&place->storage)->sin_port = htons(port);
    }
}

bool route_pick(const route *self, uint32_t ip, uint32_t port, size_t choice, address *picked,
                sw_error *error)
{
    if (port > UINT16_MAX) {
        return sw_fail(error, "the server redirected to port %u, which does not exist", port);
    }
    if (ip == 0) {
        *picked = self->addresses[choice % self->address_count];
    } else {
        struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(ip)};
        if (!is_allowed(self, ip)) {
            char text[INET_ADDRSTRLEN];
            inet_ntop(AF_INET, &v4.sin_addr, text, sizeof text);
            return sw_fail(error,
                           "the server redirected to another host; to follow it, pass "
                           "--allow-redirect %s",
                           text);
        }
        *picked = (address){.size = sizeof v4};
        memcpy(&picked->storage, &v4, sizeof v4);
    }
    set_port(picked, port != 0 ? (uint16_t)port : self->target.port);
    return true;
}
