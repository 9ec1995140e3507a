#include "core/media/store.h"

#include <stdlib.h>
#include <string.h>

static bool same_application(const sw_resource_id *a, const sw_resource_id *b)
{
    return memcmp(a->application, b->application, sizeof a->application) == 0;
}

static bool same_hash(const sw_resource_id *a, const sw_resource_id *b)
{
    return a->has_hash == b->has_hash && memcmp(a->hash, b->hash, sizeof a->hash) == 0;
}

static bool same_name(const sw_resource_id *a, const sw_resource_id *b)
{
    return a->name && b->name ? strcmp(a->name, b->name) == 0 : a->name == b->name;
}

static bool same_id(const sw_resource_id *a, const sw_resource_id *b)
{
    return same_application(a, b) && same_hash(a, b) && same_name(a, b);
}

static size_t name_size(const sw_resource_id *id)
{
    return id->name ? strlen(id->name) + 1 : 0;
}

/* Takes over `content`, even when it fails. */
static sw_entry *entry_new(const sw_resource *resource, sw_content *content)
{
    size_t size = name_size(&resource->id);
    sw_entry *entry = malloc(sizeof *entry + size);
    if (!entry) {
        sw_content_release(content);
        return NULL;
    }
    entry->resource = *resource;
    entry->content = content;
    if (resource->id.name) {
        entry->resource.id.name = memcpy(entry->name, resource->id.name, size);
    }
    return entry;
}

static void add(sw_store *store, sw_entry *entry)
{
    entry->next = store->entries;
    store->entries = entry;
    store->count++;
    store->size += entry->content->size;
    store->name_size += name_size(&entry->resource.id);
}

static void drop(sw_store *store, sw_entry **link)
{
    sw_entry *entry = *link;
    *link = entry->next;
    store->count--;
    store->size -= entry->content->size;
    store->name_size -= name_size(&entry->resource.id);
    if (store->mapped == entry) {
        store->mapped = NULL;
    }
    sw_content_release(entry->content);
    free(entry);
}

static void remove_entry(sw_store *store, sw_entry **link)
{
    if (store->hooks) {
        store->hooks->removed(store->user, &(*link)->resource);
    }
    drop(store, link);
}

/* The link to the entry with this id, or the list's last link, which is NULL. */
static sw_entry **link_to(sw_store *store, const sw_resource_id *id)
{
    sw_entry **link = &store->entries;
    while (*link && !same_id(&(*link)->resource.id, id)) {
        link = &(*link)->next;
    }
    return link;
}

sw_store *sw_store_new(void)
{
    return calloc(1, sizeof(sw_store));
}

sw_store *sw_store_clone(const sw_store *store)
{
    sw_store *clone = sw_store_new();
    if (!clone) {
        return NULL;
    }
    clone->clock = store->clock;
    for (const sw_entry *entry = store->entries; entry; entry = entry->next) {
        sw_entry *copy = entry_new(&entry->resource, sw_content_hold(entry->content));
        if (!copy) {
            sw_store_free(clone);
            return NULL;
        }
        add(clone, copy);
    }
    return clone;
}

void sw_store_free(sw_store *store)
{
    while (store && store->entries) {
        drop(store, &store->entries);
    }
    free(store);
}

void sw_store_set_hooks(sw_store *store, const sw_store_hooks *hooks, void *user)
{
    store->hooks = hooks;
    store->user = user;
}

bool sw_store_restore(sw_store *store, const sw_resource *resource, const uint8_t *bytes,
                      size_t size, sw_error *error)
{
    if (store->count >= SW_MAX_RESOURCES) {
        return sw_fail(error, "a store holds %d resources at most", SW_MAX_RESOURCES);
    }
    if (*link_to(store, &resource->id)) {
        return sw_fail(error, "another resource has the same name and hash");
    }
    sw_content *content = sw_content_new(size);
    sw_entry *entry = content ? entry_new(resource, content) : NULL;
    if (!entry) {
        return sw_fail(error, "out of memory");
    }
    memcpy(content->bytes, bytes, size);
    add(store, entry);
    if (store->clock < resource->used) {
        store->clock = resource->used;
    }
    return true;
}

size_t sw_store_count(const sw_store *store)
{
    return store->count;
}

size_t sw_store_size(const sw_store *store)
{
    return store->size;
}

size_t sw_store_footprint(const sw_store *store)
{
    return sizeof *store + store->count * (sizeof(sw_entry) + sizeof(sw_content)) + store->size +
           store->name_size;
}

/* 0 for no match. A name outranks a hash, and both outrank either. */
static int rank(const sw_resource_id *id, const sw_resource_id *wanted)
{
    if (!same_application(id, wanted)) {
        return 0;
    }
    return 2 * (wanted->name && same_name(id, wanted)) +
           (wanted->has_hash && same_hash(id, wanted));
}

sw_entry *sw_store_find(const sw_store *store, const sw_resource_id *wanted)
{
    sw_entry *best = NULL;
    int best_rank = 0;
    for (sw_entry *entry = store->entries; entry; entry = entry->next) {
        int entry_rank = rank(&entry->resource.id, wanted);
        if (entry_rank > best_rank ||
            (best && entry_rank == best_rank && entry->resource.created > best->resource.created)) {
            best = entry;
            best_rank = entry_rank;
        }
    }
    return best;
}

bool sw_store_has_room(const sw_store *store, const sw_resource_id *id, size_t size,
                       size_t capacity)
{
    uint64_t needed = size;
    size_t count = 1;
    for (const sw_entry *entry = store->entries; entry; entry = entry->next) {
        if (!entry->resource.id.has_hash && !same_id(&entry->resource.id, id)) {
            needed += entry->content->size;
            count++;
        }
    }
    return needed <= capacity && count <= SW_MAX_RESOURCES;
}

/* An empty resource is no help to a store that is short of bytes. */
static sw_entry **next_victim(sw_store *store, const sw_entry *spared)
{
    bool crowded = store->count > SW_MAX_RESOURCES;
    sw_entry **victim = NULL;
    for (sw_entry **link = &store->entries; *link; link = &(*link)->next) {
        const sw_entry *entry = *link;
        if (entry != spared && entry->resource.id.has_hash &&
            (crowded || entry->content->size > 0) &&
            (!victim || entry->resource.used < (*victim)->resource.used)) {
            victim = link;
        }
    }
    return victim;
}

static void evict(sw_store *store, const sw_entry *spared, size_t capacity)
{
    while (store->size > capacity || store->count > SW_MAX_RESOURCES) {
        sw_entry **victim = next_victim(store, spared);
        if (!victim) {
            return;
        }
        remove_entry(store, victim);
    }
}

sw_entry *sw_store_create(sw_store *store, const sw_resource_id *id, uint32_t type,
                          sw_content *content, size_t capacity)
{
    uint64_t now = ++store->clock;
    sw_entry *entry =
        entry_new(&(sw_resource){.id = *id, .type = type, .created = now, .used = now}, content);
    if (!entry) {
        return NULL;
    }
    sw_entry **old = link_to(store, id);
    if (store->hooks) {
        entry->resource.tag =
            store->hooks->created(store->user, &entry->resource, *old ? &(*old)->resource : NULL,
                                  content->bytes, content->size);
    }
    if (*old) {
        drop(store, old);
    }
    add(store, entry);
    /* Last, so that a host that fails to keep the new resource still has the old ones. */
    evict(store, entry, capacity);
    return entry;
}

bool sw_store_write(sw_store *store, sw_entry *entry, size_t offset, const uint8_t *bytes,
                    size_t size)
{
    if (!sw_content_own(&entry->content)) {
        return false;
    }
    memcpy(entry->content->bytes + offset, bytes, size);
    if (store->hooks) {
        store->hooks->written(store->user, &entry->resource, offset, bytes, size);
    }
    sw_store_use(store, entry);
    return true;
}

void sw_store_use(sw_store *store, sw_entry *entry)
{
    if (entry->resource.used == store->clock) {
        return;
    }
    entry->resource.used = ++store->clock;
    if (store->hooks) {
        store->hooks->used(store->user, &entry->resource);
    }
}

uint64_t sw_store_mark(sw_store *store)
{
    return ++store->clock;
}

static bool is_selected(const sw_resource_id *id, const sw_resource_id *criteria)
{
    if (!same_application(id, criteria)) {
        return false;
    }
    if (criteria->name) {
        return same_name(id, criteria) && !(criteria->has_hash && same_hash(id, criteria));
    }
    return !criteria->has_hash || same_hash(id, criteria);
}

void sw_store_remove(sw_store *store, const sw_resource_id *criteria, uint64_t spare_after)
{
    for (sw_entry **link = &store->entries; *link;) {
        const sw_resource *resource = &(*link)->resource;
        if (resource->used <= spare_after && is_selected(&resource->id, criteria)) {
            remove_entry(store, link);
        } else {
            link = &(*link)->next;
        }
    }
}
