/* Sounds are checked and keep their shape, but are never played. On a device without sound these
 * functions do nothing, as section 5.1 asks. */
#include "core/client/media_resource.h"

enum { PCM16_SAMPLE_SIZE = 2, WAV_BYTES_PER_WORK = 8 };

static bool can_use_slot(sw_client *client, uint32_t number)
{
    return sw_feature(client, SW_FV_HAS_SOUND) &&
           sw_media_check_slot(client, SW_FV_SOUND_SLOTS, number);
}

static bool define_sound(sw_client *client, uint32_t number, sw_sound_shape shape)
{
    sw_media *media = sw_media_get(client);
    sw_sound *sound = media ? sw_slots_claim(&media->sounds, sizeof *sound, number, client) : NULL;
    if (sound) {
        sound->shape = shape;
    }
    return sound != NULL;
}

void sw_native_create_sound(sw_client *client)
{
    const uint32_t *r = client->registers;
    if (!can_use_slot(client, r[0])) {
        return;
    }
    if (r[5] != sw_constant(client, SW_SFMT_PCM16S)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    } else if (sw_memory_check_bytes(client, r[1], r[3], SW_READ)) {
        define_sound(client, r[0], (sw_sound_shape){r[4], r[3] / PCM16_SAMPLE_SIZE});
    }
}

/* A result code, or SW_NO_NAME if the client ended. */
static sw_name define_from_file(sw_client *client, uint32_t number, const sw_entry *entry)
{
    const sw_content *file = entry->content;
    if (!sw_budget_work(client, file->size / WAV_BYTES_PER_WORK)) {
        return SW_NO_NAME;
    }
    sw_sound_shape shape;
    if (!sw_media_accepts(client, entry, SW_FV_SOUND_FORMATS, SW_RTYPE_WAV) ||
        !sw_wav_measure(file->bytes, file->size, &shape)) {
        return SW_RC_ERROR;
    }
    return define_sound(client, number, shape) ? SW_RC_SUCCESS : SW_NO_NAME;
}

void sw_native_create_sound_fr(sw_client *client)
{
    const uint32_t *r = client->registers;
    uint32_t number = r[0];
    sw_entry *entry = NULL;
    if (!can_use_slot(client, number) || !sw_resources_look_up(client, r[1], r[2], &entry)) {
        return;
    }
    sw_name code = entry ? define_from_file(client, number, entry) : SW_RC_ERR_RES_NOT_FOUND;
    if (code != SW_NO_NAME) {
        sw_event_result(client, SW_CALL_CREATE_SOUND_FR, code, number);
    }
}

void sw_native_play_sound(sw_client *client)
{
    uint32_t number = client->registers[0];
    if (can_use_slot(client, number) &&
        !(client->media && sw_slots_find(&client->media->sounds, sizeof(sw_sound), number))) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
    }
}
