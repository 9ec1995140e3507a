/* A client's use of its store, within its budgets. As in memory.h, a function that fails has raised
 * an exception or ended the client. */
#ifndef SW_CLIENT_MEDIA_RESOURCE_H
#define SW_CLIENT_MEDIA_RESOURCE_H

#include "core/client/media_state.h"

/* A resource as the arguments of a native function give it. `id.name` points into it. */
typedef struct {
    sw_resource_id id;
    char name[SW_MAX_RESOURCE_NAME + 2]; /* a longer name is cut to one that still matches none */
} sw_resource_query;

/* Either address may be 0, or both. */
bool sw_query_read(sw_resource_query *query, sw_client *client, uint32_t hash, uint32_t name);

/* The same, but it raises EXCP_NATIVE_CALL if both are 0 (O31). */
bool sw_query_read_required(sw_resource_query *query, sw_client *client, uint32_t hash,
                            uint32_t name);

/* The store, with one search of it paid for. */
sw_store *sw_resources_open(sw_client *client);

/* Sets `entry` to a resource, or to NULL if there is none, and counts that as its use. The entry is
 * good until the next result or package. */
bool sw_resources_find(sw_client *client, const sw_resource_id *id, sw_entry **entry);
bool sw_resources_look_up(sw_client *client, uint32_t hash, uint32_t name, sw_entry **entry);

/* Makes a resource from memory at `address`, or an empty one if that is 0, and maps it. */
void sw_resources_create(sw_client *client, const sw_resource_id *id, uint32_t type,
                         uint32_t address, uint32_t size);
void sw_resources_remove(sw_client *client, const sw_resource_id *criteria, bool only_unused);

/* Makes a resource the resource memory. */
void sw_resources_map(sw_client *client, sw_entry *entry);

/* Both need client->media. */
void sw_resources_reset(sw_client *client, bool unmap);
void sw_resources_close(sw_client *client);

#endif
