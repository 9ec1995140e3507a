#include "core/client/block.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A server can choose content whose hashes collide. Past this length a chain takes no more blocks,
 * which then stay private. */
enum { FIRST_BUCKET_COUNT = 64, MAX_CHAIN = 16 };

typedef struct sw_block {
    struct sw_block *next;
    size_t references;
    size_t size;
    uint32_t hash;
    bool pooled;
    alignas(max_align_t) uint8_t bytes[];
} block;

static block *block_of(void *bytes)
{
    return (block *)((uint8_t *)bytes - offsetof(block, bytes));
}

static uint32_t hash_of(const block *item)
{
    uint64_t hash = item->size;
    for (size_t at = 0; at + sizeof(uint64_t) <= item->size; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, item->bytes + at, sizeof word);
        hash = ((hash << 23 | hash >> 41) ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (uint32_t)(hash >> 32);
}

static block **bucket_of(const sw_block_pool *pool, uint32_t hash)
{
    return &pool->buckets[hash & (pool->bucket_count - 1)];
}

static void join(sw_block_pool *pool, block *item)
{
    block **bucket = bucket_of(pool, item->hash);
    item->next = *bucket;
    item->pooled = true;
    *bucket = item;
    pool->count++;
}

static void leave(sw_block_pool *pool, block *item)
{
    if (!item->pooled) {
        return;
    }
    block **link = bucket_of(pool, item->hash);
    while (*link != item) {
        link = &(*link)->next;
    }
    *link = item->next;
    item->pooled = false;
    pool->count--;
}

static bool make_room(sw_block_pool *pool)
{
    if (pool->count < pool->bucket_count) {
        return true;
    }
    size_t count = pool->bucket_count > 0 ? 2 * pool->bucket_count : FIRST_BUCKET_COUNT;
    sw_block_pool grown = {.buckets = calloc(count, sizeof(block *)), .bucket_count = count};
    if (grown.buckets == NULL) {
        return false;
    }
    for (size_t i = 0; i < pool->bucket_count; i++) {
        for (block *item = pool->buckets[i], *next; item != NULL; item = next) {
            next = item->next;
            join(&grown, item);
        }
    }
    free(pool->buckets);
    *pool = grown;
    return true;
}

void sw_block_pool_free(sw_block_pool *pool)
{
    free(pool->buckets);
    *pool = (sw_block_pool){0};
}

void *sw_block_new(size_t size)
{
    block *item = calloc(1, sizeof *item + size);
    if (item == NULL) {
        return NULL;
    }
    item->references = 1;
    item->size = size;
    return item->bytes;
}

void *sw_block_retain(void *bytes)
{
    block_of(bytes)->references++;
    return bytes;
}

void sw_block_release(sw_block_pool *pool, void *bytes)
{
    if (bytes != NULL && --block_of(bytes)->references == 0) {
        leave(pool, block_of(bytes));
        free(block_of(bytes));
    }
}

void *sw_block_share(sw_block_pool *pool, void *bytes)
{
    block *item = block_of(bytes);
    if (item->pooled || !make_room(pool)) {
        return bytes;
    }
    item->hash = hash_of(item);
    size_t chain = 0;
    for (block *twin = *bucket_of(pool, item->hash); twin != NULL; twin = twin->next, chain++) {
        if (twin->hash == item->hash && twin->size == item->size &&
            memcmp(twin->bytes, bytes, item->size) == 0) {
            sw_block_release(pool, bytes);
            return sw_block_retain(twin->bytes);
        }
    }
    if (chain < MAX_CHAIN) {
        join(pool, item);
    }
    return bytes;
}

void *sw_block_own(sw_block_pool *pool, void *bytes)
{
    block *item = block_of(bytes);
    if (item->references == 1) {
        leave(pool, item);
        return bytes;
    }
    void *copy = sw_block_new(item->size);
    if (copy != NULL) {
        memcpy(copy, bytes, item->size);
        item->references--;
    }
    return copy;
}
