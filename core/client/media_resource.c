#include "core/client/media_resource.h"

#include "core/client/world.h"

#include <string.h>

enum { KILOBYTE = 1024, BYTES_PER_WORK = 4, NAME_BYTES_PER_WORK = 16, ENTRY_WORK = 4 };

/* What a store's hooks are taken to cost: making or removing a file, and writing to one. */
enum { FILE_WORK = 5000, FILE_WRITE_WORK = 250 };

bool sw_query_read(sw_resource_query *query, sw_client *client, uint32_t hash, uint32_t name)
{
    query->id = (sw_resource_id){.has_hash = hash != 0, .name = name ? query->name : NULL};
    memcpy(query->id.application, sw_io_appid(client), sizeof query->id.application);
    size_t length = 0;
    return (!hash || sw_memory_read_bytes(client, hash, query->id.hash, SW_HASH_SIZE)) &&
           (!name || sw_memory_read_text(client, name, query->name, sizeof query->name, &length));
}

bool sw_query_read_required(sw_resource_query *query, sw_client *client, uint32_t hash,
                            uint32_t name)
{
    if (!hash && !name) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return false;
    }
    return sw_query_read(query, client, hash, name);
}

static size_t capacity_of(const sw_client *client)
{
    uint64_t stated = (uint64_t)sw_feature(client, SW_FV_RESOURCE_SIZE) * KILOBYTE;
    if (stated == 0) {
        return client->profile->budget.memory_bytes / 2;
    }
    return stated < SIZE_MAX ? (size_t)stated : SIZE_MAX;
}

/* Shared content is charged in full, so that no client's fate depends on the others. What a given
 * store holds beyond its capacity is the host's doing, and is not charged. */
static bool charge_store(sw_client *client)
{
    sw_media *media = client->media;
    size_t capacity = capacity_of(client);
    size_t excess = media->store->size > capacity ? media->store->size - capacity : 0;
    size_t charge = sw_store_footprint(media->store) - excess;
    sw_budget_give(client, media->store_charge);
    media->store_charge = sw_budget_take(client, charge) ? charge : 0;
    return media->store_charge == charge;
}

static bool attach_store(sw_client *client, sw_media *media)
{
    media->store = client->store ? client->store : sw_store_new();
    if (!media->store) {
        sw_budget_out_of_memory(client);
        return false;
    }
    media->reset_tick = sw_store_mark(media->store);
    return charge_store(client);
}

static uint64_t search_work(const sw_store *store)
{
    return store->count * ENTRY_WORK + store->name_size / NAME_BYTES_PER_WORK;
}

static uint64_t hook_work(const sw_store *store, uint64_t work)
{
    return store->hooks ? work : 0;
}

sw_store *sw_resources_open(sw_client *client)
{
    sw_media *media = sw_media_get(client);
    if (!media || (!media->store && !attach_store(client, media)) ||
        !sw_budget_work(client, search_work(media->store))) {
        return NULL;
    }
    return media->store;
}

static bool share(sw_client *client, sw_entry *entry)
{
    if (!entry->content->pool && !sw_budget_work(client, entry->content->size / BYTES_PER_WORK)) {
        return false;
    }
    sw_content_share(&entry->content, client->world->contents);
    return true;
}

bool sw_resources_find(sw_client *client, const sw_resource_id *id, sw_entry **entry)
{
    sw_store *store = sw_resources_open(client);
    if (!store) {
        return false;
    }
    *entry = sw_store_find(store, id);
    if (client->profile->hooks.resource_lookup) {
        client->profile->hooks.resource_lookup(client->user, *entry != NULL);
    }
    if (!*entry) {
        return true;
    }
    sw_store_use(store, *entry);
    return sw_budget_work(client, hook_work(store, FILE_WRITE_WORK)) && share(client, *entry);
}

bool sw_resources_look_up(sw_client *client, uint32_t hash, uint32_t name, sw_entry **entry)
{
    sw_resource_query query;
    return sw_query_read_required(&query, client, hash, name) &&
           sw_resources_find(client, &query.id, entry);
}

static sw_content *read_content(sw_client *client, uint32_t address, uint32_t size)
{
    if (!sw_budget_work(client, size / BYTES_PER_WORK) || !sw_budget_take(client, size)) {
        return NULL;
    }
    /* That was to see that it fits. It is charged with the store, once it is in there. */
    sw_budget_give(client, size);
    sw_content *content = sw_content_new(size);
    if (!content) {
        sw_budget_out_of_memory(client);
    } else if (address && !sw_memory_read_bytes(client, address, content->bytes, size)) {
        sw_content_release(content);
        return NULL;
    }
    return content;
}

void sw_resources_create(sw_client *client, const sw_resource_id *id, uint32_t type,
                         uint32_t address, uint32_t size)
{
    sw_store *store = sw_resources_open(client);
    if (!store || (address && !sw_memory_check_bytes(client, address, size, SW_READ))) {
        return;
    }
    if ((id->name && strlen(id->name) > SW_MAX_RESOURCE_NAME) ||
        !sw_store_has_room(store, id, size, capacity_of(client))) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    sw_content *content = read_content(client, address, size);
    if (!content) {
        return;
    }
    size_t count = store->count + 1;
    sw_entry *entry = sw_store_create(store, id, type, content, capacity_of(client));
    if (!entry) {
        sw_budget_out_of_memory(client);
        return;
    }
    sw_resources_map(client, entry);
    client->media->filling = !address;
    /* The new resource, and each that made way for it, took a search and a hook. */
    uint64_t changes = 1 + count - store->count;
    if (sw_budget_work(client, changes * (count + hook_work(store, FILE_WORK))) &&
        charge_store(client) && address) {
        share(client, entry);
    }
}

void sw_resources_remove(sw_client *client, const sw_resource_id *criteria, bool only_unused)
{
    sw_store *store = sw_resources_open(client);
    if (store) {
        sw_store_remove(store, criteria, only_unused ? client->media->reset_tick : UINT64_MAX);
        charge_store(client);
    }
}

void sw_resources_map(sw_client *client, sw_entry *entry)
{
    client->media->store->mapped = entry;
    client->media->filling = false;
}

void sw_resources_reset(sw_client *client, bool unmap)
{
    sw_media *media = client->media;
    if (!media->store) {
        return;
    }
    media->reset_tick = sw_store_mark(media->store);
    if (unmap) {
        sw_resources_map(client, NULL);
    }
}

void sw_resources_close(sw_client *client)
{
    sw_resources_reset(client, true);
    sw_budget_give(client, client->media->store_charge);
    if (!client->store) {
        sw_store_free(client->media->store);
    }
}

const uint8_t *sw_media_memory(const sw_client *client, size_t *size)
{
    const sw_store *store = client->media ? client->media->store : NULL;
    const sw_entry *entry = store ? store->mapped : NULL;
    *size = entry ? entry->content->size : 0;
    return entry ? entry->content->bytes : NULL;
}

bool sw_media_memory_write(sw_client *client, size_t offset, const uint8_t *bytes, size_t size)
{
    if (size == 0) {
        return true;
    }
    sw_media *media = client->media;
    sw_entry *entry = media->store->mapped;
    size_t copied = entry->content->references > 1 ? entry->content->size : 0;
    if (!sw_budget_work(client,
                        copied / BYTES_PER_WORK + hook_work(media->store, FILE_WRITE_WORK))) {
        return false;
    }
    if (!sw_store_write(media->store, entry, offset, bytes, size)) {
        sw_budget_out_of_memory(client);
        return false;
    }
    /* A server fills from the front. Whatever else it does, the next look-up shares the bytes. */
    if (media->filling && offset + size == entry->content->size) {
        media->filling = false;
        return share(client, entry);
    }
    return true;
}
