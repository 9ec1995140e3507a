/* Where a client connects: to its target, or to where a server redirects it if that is allowed. */
#ifndef SUPPORT_ROUTE_H
#define SUPPORT_ROUTE_H

#include "support/address.h"

enum { ROUTE_MAX_ADDRESSES = 16, ROUTE_MAX_ALLOWED = 256 };

typedef struct {
    endpoint target;
    address addresses[ROUTE_MAX_ADDRESSES]; /* the target's, in the resolver's order */
    size_t address_count;
    uint32_t allowed[ROUTE_MAX_ALLOWED]; /* as IO_SERVERIP holds them */
    size_t allowed_count;
    bool allows_loopback; /* all of 127.0.0.0/8; off until the caller sets it */
} route;

/* Looks the target up, once, and allows redirects to its own addresses. */
bool route_init(route *self, const endpoint *target, sw_error *error);

/* Allows redirects to a host, given by name or as an IPv4 address. */
bool route_allow(route *self, const char *host, sw_error *error);

bool route_is_loopback(const route *self);

/* The address for IO_SERVERIP and IO_SERVERPORT, either of which may be 0 for the target's own.
 * `choice` picks among the target's addresses, and wraps. Fails on a redirect that is refused. */
bool route_pick(const route *self, uint32_t ip, uint32_t port, size_t choice, address *picked,
                sw_error *error);

#endif
