#include "core/client/media_image.h"
#include "core/client/media_resource.h"

enum { UNSTATED_SLOTS = 256 };

sw_media *sw_media_get(sw_client *client)
{
    if (!client->media) {
        client->media = sw_budget_alloc(client, sizeof *client->media);
    }
    return client->media;
}

uint32_t sw_media_limit(const sw_client *client, sw_name feature, uint32_t otherwise)
{
    return sw_features_has(&client->profile->features, feature) ? sw_feature(client, feature)
                                                                : otherwise;
}

bool sw_media_check_slot(sw_client *client, sw_name slots, uint32_t number)
{
    if (number >= sw_media_limit(client, slots, UNSTATED_SLOTS)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return false;
    }
    return true;
}

bool sw_media_accepts(const sw_client *client, const sw_entry *entry, sw_name list, sw_name type)
{
    const sw_features *features = &client->profile->features;
    uint32_t number = sw_constant(client, type);
    return entry->resource.type == number &&
           (!sw_features_has(features, list) || sw_features_has_format(features, list, number));
}

static void unload(sw_client *client)
{
    sw_images_clear(client);
    sw_slots_clear(&client->media->sounds, sizeof(sw_sound), client);
}

void sw_media_reset(sw_client *client, uint32_t flags)
{
    if (!client->media) {
        return;
    }
    if (flags & sw_constant(client, SW_RES_CLEAR_SCREEN)) {
        sw_screen_clear(client);
    }
    if (flags & sw_constant(client, SW_RES_CLEAR_LOADED_RESOURCES)) {
        unload(client);
    }
    sw_resources_reset(client, flags & sw_constant(client, SW_RES_DELETE_MEMORY));
}

void sw_media_free(sw_client *client)
{
    if (!client->media) {
        return;
    }
    sw_screen_clear(client);
    unload(client);
    sw_resources_close(client);
    sw_media_end_session(client);
    sw_budget_free(client, client->media, sizeof *client->media);
    client->media = NULL;
}
