/* The inside of a store, and what a client does to it. */
#ifndef SW_MEDIA_STORE_H
#define SW_MEDIA_STORE_H

#include "core/media/content.h"
#include "core/store.h"

typedef struct sw_entry {
    sw_resource resource;
    sw_content *content;
    struct sw_entry *next;
    char name[];
} sw_entry;

struct sw_store {
    sw_entry *entries; /* in no order */
    sw_entry *mapped;  /* resource memory, or NULL */
    size_t count;
    size_t size;      /* of all content */
    size_t name_size; /* of all names */
    uint64_t clock;
    const sw_store_hooks *hooks;
    void *user;
};

/* What the store would take in memory if it shared nothing. */
size_t sw_store_footprint(const sw_store *store);

/* The look-up of O31, within one application. It does not count as a use. */
sw_entry *sw_store_find(const sw_store *store, const sw_resource_id *wanted);

/* Whether eviction can make room for a resource, in a store that holds `capacity` bytes. */
bool sw_store_has_room(const sw_store *store, const sw_resource_id *id, size_t size,
                       size_t capacity);

/* Adds a resource for which there is room, in place of any with its id, and evicts the least
 * recently used of those that have a hash. It takes over `content`. NULL when out of memory. */
sw_entry *sw_store_create(sw_store *store, const sw_resource_id *id, uint32_t type,
                          sw_content *content, size_t capacity);

/* Writes within a resource, which counts as a use. False when out of memory. */
bool sw_store_write(sw_store *store, sw_entry *entry, size_t offset, const uint8_t *bytes,
                    size_t size);

void sw_store_use(sw_store *store, sw_entry *entry);

/* A tick later than every use so far, and earlier than every use to come. */
uint64_t sw_store_mark(sw_store *store);

/* Removes what CALL_REMOVE_RESOURCES would for this hash and name, sparing resources that were used
 * after the tick `spare_after`. */
void sw_store_remove(sw_store *store, const sw_resource_id *criteria, uint64_t spare_after);

#endif
