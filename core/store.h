/* One device's stored resources. A store serves one client at a time, and keeps its resources from
 * one client to the next. Hooks let a host mirror it on a disk. */
#ifndef SW_STORE_H
#define SW_STORE_H

#include "core/wire.h"

enum { SW_MAX_RESOURCES = 4096, SW_MAX_RESOURCE_NAME = 4096 };

typedef struct sw_store sw_store;

/* No two resources of a store have the same id. It has a hash, a name or both. */
typedef struct {
    uint32_t application[SW_APPID_WORDS];
    uint8_t hash[SW_HASH_SIZE]; /* zero when there is none */
    bool has_hash;
    const char *name; /* NULL when there is none, which is not the same as empty */
} sw_resource_id;

typedef struct {
    sw_resource_id id;
    uint32_t type;    /* an RTYPE_ number */
    uint32_t tag;     /* for the hooks' own use */
    uint64_t created; /* ticks of a counter that the store advances at each use */
    uint64_t used;
} sw_resource;

/* Each is called once the change has been made in memory. All must be set. */
typedef struct {
    /* `replaced` had the same id, or is NULL; `removed` is not called for it. Returns the tag. */
    uint32_t (*created)(void *user, const sw_resource *resource, const sw_resource *replaced,
                        const uint8_t *bytes, size_t size);
    void (*written)(void *user, const sw_resource *resource, size_t offset, const uint8_t *bytes,
                    size_t size);
    void (*used)(void *user, const sw_resource *resource);
    void (*removed)(void *user, const sw_resource *resource);
} sw_store_hooks;

/* NULL when out of memory, here and from sw_store_clone. */
sw_store *sw_store_new(void);

/* A store with the same resources and no hooks, for a client of the same world. Content is shared
 * until one side writes to it, so a resource costs about 100 bytes. */
sw_store *sw_store_clone(const sw_store *store);

/* Calls no hook. Accepts NULL. */
void sw_store_free(sw_store *store);

/* `hooks` must outlive the store. */
void sw_store_set_hooks(sw_store *store, const sw_store_hooks *hooks, void *user);

/* Puts back a resource that hooks had kept, without calling them. It fails if the id is taken or
 * the store has SW_MAX_RESOURCES. */
bool sw_store_restore(sw_store *store, const sw_resource *resource, const uint8_t *bytes,
                      size_t size, sw_error *error);

/* The number of resources, and the sum of their sizes. */
size_t sw_store_count(const sw_store *store);
size_t sw_store_size(const sw_store *store);

#endif
