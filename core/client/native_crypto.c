/* CALL_SET_ENCRYPTION, and the session that it starts. */
#include "core/client/media_resource.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ANY_KEY UINT32_MAX
#define KEY_PREFIX "key"
enum { KEY_NAME_SIZE = sizeof KEY_PREFIX "4294967295", KEY_NAME_WORK = 32, START_WORK = 10000 };

static void write_key_name(char name[KEY_NAME_SIZE], uint32_t key)
{
    (void)snprintf(name, KEY_NAME_SIZE, KEY_PREFIX "%" PRIu32, key);
}

/* ANY_KEY unless it is exactly the name of a key, which "key01" and "key+1" are not. */
static uint32_t key_of_name(const char *name)
{
    if (!name || strncmp(name, KEY_PREFIX, strlen(KEY_PREFIX)) != 0) {
        return ANY_KEY;
    }
    uint32_t key = (uint32_t)strtoul(name + strlen(KEY_PREFIX), NULL, 10);
    char exact[KEY_NAME_SIZE];
    write_key_name(exact, key);
    return strcmp(name, exact) == 0 ? key : ANY_KEY;
}

static bool pick_lowest_key(sw_client *client, const sw_resource_id *owner, uint32_t *key)
{
    const sw_store *store = sw_resources_open(client);
    if (!store || !sw_budget_work(client, store->count * KEY_NAME_WORK)) {
        return false;
    }
    for (const sw_entry *entry = store->entries; entry; entry = entry->next) {
        const sw_resource_id *id = &entry->resource.id;
        uint32_t found = key_of_name(id->name);
        if (found < *key &&
            memcmp(id->application, owner->application, sizeof id->application) == 0) {
            *key = found;
        }
    }
    return true;
}

/* Replaces ANY_KEY with the key that was picked. */
static bool find_key(sw_client *client, uint32_t *key, sw_entry **entry)
{
    char name[KEY_NAME_SIZE];
    sw_resource_id id = {.name = name};
    memcpy(id.application, sw_io_appid(client), sizeof id.application);
    if (*key == ANY_KEY && !pick_lowest_key(client, &id, key)) {
        return false;
    }
    write_key_name(name, *key);
    return sw_resources_find(client, &id, entry);
}

static sw_cipher *new_rsa(const sw_client *client, const sw_content *key)
{
    sw_random_source *random = client->profile->hooks.random;
    uint8_t probe = 0;
    return random && random(client->user, &probe, 1)
               ? sw_cipher_new_rsa_client(key->bytes, key->size, random, client->user)
               : NULL;
}

/* Leaves `cipher` NULL if there is no such type, or no usable key. False if it raised an exception
 * or ended the client. */
static bool new_cipher(sw_client *client, sw_name type, uint32_t *key, uint32_t seed,
                       sw_cipher **cipher)
{
    if (type == SW_ENCR_BLOWFISH_FROM_MEMORY) {
        uint8_t bytes[SW_MEMORY_KEY_SIZE];
        if (!sw_memory_read_bytes(client, *key, bytes, sizeof bytes)) {
            return false;
        }
        *cipher = sw_cipher_new_blowfish(bytes, sizeof bytes, seed);
    } else if (type == SW_ENCR_BLOWFISH_FROM_RES || type == SW_ENCR_RSA_FROM_RES) {
        sw_entry *entry = NULL;
        if (!find_key(client, key, &entry)) {
            return false;
        }
        if (entry) {
            const sw_content *file = entry->content;
            *cipher = type == SW_ENCR_RSA_FROM_RES
                          ? new_rsa(client, file)
                          : sw_cipher_new_blowfish(file->bytes, file->size, seed);
        }
    }
    return true;
}

static void discard(sw_client *client, sw_cipher *cipher)
{
    if (cipher) {
        sw_budget_give(client, sw_cipher_memory(cipher));
        sw_cipher_free(cipher);
    }
}

static void start_session(sw_client *client, sw_cipher *cipher, uint32_t key)
{
    if (!sw_media_get(client) || !sw_budget_take(client, sw_cipher_memory(cipher))) {
        sw_cipher_free(cipher);
        return;
    }
    sw_event_result(client, SW_CALL_SET_ENCRYPTION, SW_RC_SUCCESS, key);
    /* The handler may have given up the connection, and a session never outlives one. */
    if (client->status == SW_CLIENT_CONNECTED) {
        sw_media_end_session(client);
        client->media->cipher = cipher;
    } else {
        discard(client, cipher);
    }
}

void sw_native_set_encryption(sw_client *client)
{
    const uint32_t *r = client->registers;
    uint32_t key = r[0];
    sw_name type = sw_constants_find(client->constants, SW_GROUP_ENCRYPTION, r[2]);
    if (type == SW_ENCR_NONE) {
        sw_event_result(client, SW_CALL_SET_ENCRYPTION, SW_RC_SUCCESS, 0);
        sw_media_end_session(client);
        return;
    }
    sw_cipher *cipher = NULL;
    if (!sw_budget_work(client, START_WORK) || !new_cipher(client, type, &key, r[1], &cipher)) {
        return;
    }
    if (cipher) {
        start_session(client, cipher, key);
    } else {
        sw_event_result(client, SW_CALL_SET_ENCRYPTION, SW_RC_ERROR, key);
    }
}

static sw_cipher *session_of(const sw_client *client)
{
    return client->media ? client->media->cipher : NULL;
}

void sw_media_end_session(sw_client *client)
{
    if (client->media) {
        discard(client, client->media->cipher);
        client->media->cipher = NULL;
    }
}

size_t sw_media_packet_limit(const sw_client *client)
{
    const sw_cipher *cipher = session_of(client);
    size_t room = sw_feature_or(client, SW_FV_MAX_PACKET_SIZE, SW_MAX_PACKET_SIZE);
    return cipher ? sw_cipher_packet_limit(cipher, room) : room;
}

void sw_media_wrap(sw_client *client, sw_buffer *out, size_t start)
{
    sw_cipher *cipher = session_of(client);
    if (!cipher) {
        return;
    }
    if (!sw_budget_work(client, sw_cipher_work(cipher, out->size - start))) {
        sw_buffer_truncate(out, start); /* it must not leave in the clear */
    } else if (!sw_cipher_wrap(cipher, sw_constant(client, SW_CMD_CRYPT), out, start)) {
        sw_budget_out_of_memory(client);
    }
}

bool sw_media_unwrap(sw_client *client, const sw_packet *packet, sw_buffer *plain, sw_packet *inner)
{
    sw_cipher *cipher = session_of(client);
    return cipher && sw_budget_work(client, sw_cipher_work(cipher, packet->payload_size)) &&
           sw_cipher_unwrap(cipher, packet, plain, inner, NULL);
}
