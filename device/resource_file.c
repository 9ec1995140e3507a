#include "device/resource_file.h"

#include <inttypes.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "SWRS"
#define TAG_MARK ','

/* Far beyond any real count of uses, and far from wrapping. */
#define MAX_TICK (UINT64_C(1) << 62)

enum { FORMAT = 1, HAS_HASH = 1, MAX_SHOWN_NAME = 120, WORD_DIGITS = 8 };
enum {
    TYPE_AT = 0,
    MAGIC_AT = 4,
    FORMAT_AT = 8,
    FLAGS_AT = 12,
    CREATED_AT = RESOURCE_FILE_USED_AT + RESOURCE_FILE_TICK_SIZE,
    SIZE_AT = CREATED_AT + RESOURCE_FILE_TICK_SIZE,
    NAME_SIZE_AT = SIZE_AT + 4,
    HASH_AT = NAME_SIZE_AT + 4,
    NAME_AT = HASH_AT + SW_HASH_SIZE
};

static uint32_t get_word(const uint8_t *bytes)
{
    return sw_wire_get(bytes, 4, SW_BIG_ENDIAN);
}

static void put_word(uint8_t *bytes, uint32_t value)
{
    sw_wire_put(bytes, 4, SW_BIG_ENDIAN, value);
}

static uint64_t get_tick(const uint8_t *bytes)
{
    return (uint64_t)get_word(bytes) << 32 | get_word(bytes + 4);
}

void resource_file_put_tick(uint8_t bytes[RESOURCE_FILE_TICK_SIZE], uint64_t tick)
{
    put_word(bytes, (uint32_t)(tick >> 32));
    put_word(bytes + 4, (uint32_t)tick);
}

static char *put_hex(char *at, const uint8_t *bytes, size_t size)
{
    base16_encode_update(at, size, bytes);
    return at + BASE16_ENCODE_LENGTH(size);
}

resource_file_name resource_file_folder_name(const uint32_t application[SW_APPID_WORDS])
{
    uint8_t bytes[SW_APPID_WORDS * 4];
    for (size_t i = 0; i < SW_APPID_WORDS; i++) {
        put_word(bytes + 4 * i, application[i]);
    }
    resource_file_name name = {0};
    put_hex(name.text, bytes, sizeof bytes);
    return name;
}

bool resource_file_parse_folder_name(const char *name, uint32_t application[SW_APPID_WORDS])
{
    if (strlen(name) != SW_APPID_WORDS * WORD_DIGITS) {
        return false;
    }
    for (size_t i = 0; i < SW_APPID_WORDS; i++) {
        char digits[WORD_DIGITS + 1] = {0};
        memcpy(digits, name + i * WORD_DIGITS, WORD_DIGITS);
        application[i] = (uint32_t)strtoul(digits, NULL, 16);
    }
    resource_file_name exact = resource_file_folder_name(application);
    return strcmp(name, exact.text) == 0;
}

/* Some file systems ignore case, and some drop a final dot. */
static bool stands_for_itself(const char *next)
{
    return (*next >= 'a' && *next <= 'z') || (*next >= '0' && *next <= '9') || *next == '_' ||
           *next == '-' || (*next == '.' && next[1] != '\0');
}

static char *put_name(char *at, const char *name)
{
    const char *limit = at + MAX_SHOWN_NAME;
    const char *next = name;
    for (; *next && at < limit; next++) {
        if (stands_for_itself(next)) {
            *at++ = *next;
        } else {
            *at++ = '%';
            at = put_hex(at, (const uint8_t *)next, 1);
        }
    }
    if (!*next) {
        return at;
    }
    uint8_t digest[SHA256_DIGEST_SIZE];
    struct sha256_ctx hasher;
    sha256_init(&hasher);
    sha256_update(&hasher, strlen(name), (const uint8_t *)name);
    sha256_digest(&hasher, sizeof digest, digest);
    *at++ = '~';
    return put_hex(at, digest, sizeof digest);
}

resource_file_name resource_file_name_of(const sw_resource_id *id, uint32_t tag)
{
    resource_file_name name = {0};
    char *at = id->has_hash ? put_hex(name.text, id->hash, sizeof id->hash) : name.text;
    if (id->name) {
        *at++ = '=';
        at = put_name(at, id->name);
    }
    if (tag) {
        (void)snprintf(at, sizeof name.text - (size_t)(at - name.text), "%c%" PRIu32, TAG_MARK,
                       tag);
    }
    return name;
}

size_t resource_file_content_at(const sw_resource *resource)
{
    return NAME_AT + (resource->id.name ? strlen(resource->id.name) + 1 : 0);
}

void resource_file_write_head(const sw_resource *resource, size_t size, sw_buffer *out)
{
    size_t name_size = resource_file_content_at(resource) - NAME_AT;
    uint8_t head[NAME_AT];
    put_word(head + TYPE_AT, resource->type);
    put_word(head + MAGIC_AT, get_word((const uint8_t *)MAGIC));
    put_word(head + FORMAT_AT, FORMAT);
    put_word(head + FLAGS_AT, resource->id.has_hash ? HAS_HASH : 0);
    resource_file_put_tick(head + RESOURCE_FILE_USED_AT, resource->used);
    resource_file_put_tick(head + CREATED_AT, resource->created);
    put_word(head + SIZE_AT, (uint32_t)size);
    put_word(head + NAME_SIZE_AT, (uint32_t)name_size);
    memcpy(head + HASH_AT, resource->id.hash, SW_HASH_SIZE);
    sw_buffer_append(out, head, sizeof head);
    if (resource->id.name) {
        sw_buffer_append(out, resource->id.name, name_size);
    }
}

static bool parse_id(const uint8_t *head, sw_resource_id *id)
{
    size_t name_size = get_word(head + NAME_SIZE_AT);
    *id = (sw_resource_id){.has_hash = get_word(head + FLAGS_AT) & HAS_HASH,
                           .name = name_size ? (const char *)head + NAME_AT : NULL};
    if (id->has_hash) {
        memcpy(id->hash, head + HASH_AT, SW_HASH_SIZE);
    }
    if (!id->name) {
        return id->has_hash;
    }
    return name_size <= SW_MAX_RESOURCE_NAME + 1 && strnlen(id->name, name_size) == name_size - 1;
}

bool resource_file_parse(const sw_buffer *file, const char *name, sw_resource *resource,
                         sw_error *error)
{
    const uint8_t *head = file->data;
    if (file->size < NAME_AT || memcmp(head + MAGIC_AT, MAGIC, strlen(MAGIC)) != 0) {
        return sw_fail(error, "it is not a resource file");
    }
    if (get_word(head + FORMAT_AT) != FORMAT) {
        return sw_fail(error, "it has format %" PRIu32 ", and this version reads format %d",
                       get_word(head + FORMAT_AT), FORMAT);
    }
    uint64_t size = (uint64_t)NAME_AT + get_word(head + NAME_SIZE_AT) + get_word(head + SIZE_AT);
    if (file->size != size) {
        return sw_fail(error, "it is damaged: it has %zu bytes, and should have %" PRIu64,
                       file->size, size);
    }
    const char *tag = strchr(name, TAG_MARK);
    *resource = (sw_resource){.type = get_word(head + TYPE_AT),
                              .tag = tag ? (uint32_t)strtoul(tag + 1, NULL, 10) : 0,
                              .created = get_tick(head + CREATED_AT),
                              .used = get_tick(head + RESOURCE_FILE_USED_AT)};
    if (!parse_id(head, &resource->id) || resource->created > resource->used ||
        resource->used > MAX_TICK) {
        return sw_fail(error, "its header is damaged");
    }
    resource_file_name exact = resource_file_name_of(&resource->id, resource->tag);
    return strcmp(name, exact.text) == 0 ||
           sw_fail(error, "the resource in it belongs in a file named %s", exact.text);
}
