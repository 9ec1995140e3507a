#include "loadgen/engine/sources.h"

#include "support/alloc.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    /* The kernel's search for a free port slows down sharply once half of the range is taken. */
    PORT_SHARE = 4,
    MAX_SPREAD = 4096
};

void source_set_free(source_set *set)
{
    free(set->items);
    *set = (source_set){0};
}

static bool can_bind(const address *source)
{
    int probe = socket(source->storage.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (probe < 0) {
        return false;
    }
    int result = bind(probe, (const struct sockaddr *)&source->storage, source->size);
    int cause = errno;
    close(probe);
    errno = cause;
    return result == 0;
}

static void append(source_set *set, const address *source)
{
    set->items = alloc_grow(set->items, set->count, sizeof *set->items);
    set->items[set->count++] = *source;
}

static bool contains(const source_set *set, const address *source)
{
    for (size_t i = 0; i < set->count; i++) {
        if (memcmp(&set->items[i].storage, &source->storage, source->size) == 0) {
            return true;
        }
    }
    return false;
}

static bool has_family(const route *target, sa_family_t family)
{
    for (size_t i = 0; i < target->address_count; i++) {
        if (target->addresses[i].storage.ss_family == family) {
            return true;
        }
    }
    return false;
}

bool source_set_add(source_set *set, const char *host, const route *target, sw_error *error)
{
    endpoint place = {0};
    snprintf(place.host, sizeof place.host, "%s", host);
    address found[ROUTE_MAX_ADDRESSES];
    size_t count = endpoint_resolve(&place, found, ROUTE_MAX_ADDRESSES, error);
    if (count == 0) {
        return false;
    }
    for (const address *source = found; source < found + count; source++) {
        if (!has_family(target, source->storage.ss_family)) {
            continue;
        }
        if (!can_bind(source)) {
            return sw_fail(error, "%s is not an address of this machine: %s", host,
                           strerror(errno));
        }
        if (!contains(set, source)) {
            append(set, source);
        }
        return true;
    }
    return sw_fail(error, "%s cannot reach %s: one is IPv4 and the other IPv6", host,
                   target->target.host);
}

void source_set_narrow(const source_set *set, route *target)
{
    size_t kept = 0;
    for (size_t i = 0; i < target->address_count; i++) {
        if (set->count == 0 || source_set_pick(set, 0, &target->addresses[i]) != NULL) {
            target->addresses[kept++] = target->addresses[i];
        }
    }
    target->address_count = kept;
}

void source_set_spread(source_set *set, const route *target, uint64_t connections, uint64_t ports)
{
    uint64_t each = ports / PORT_SHARE + 1;
    if (set->count > 0 || connections <= each || !route_is_loopback(target) ||
        !has_family(target, AF_INET)) {
        return;
    }
    for (uint32_t i = 0; i * each < connections && i < MAX_SPREAD; i++) {
        struct sockaddr_in v4 = {.sin_family = AF_INET,
                                 .sin_addr.s_addr = htonl(INADDR_LOOPBACK + i)};
        address source = {.size = sizeof v4};
        memcpy(&source.storage, &v4, sizeof v4);
        if (!can_bind(&source)) {
            return;
        }
        append(set, &source);
    }
}

const address *source_set_pick(const source_set *set, uint64_t nth, const address *server)
{
    for (size_t i = 0; i < set->count; i++) {
        const address *source = &set->items[(nth + i) % set->count];
        if (source->storage.ss_family == server->storage.ss_family) {
            return source;
        }
    }
    return NULL;
}
