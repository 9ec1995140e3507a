#include "core/media/content.h"

#include <nettle/sha1.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BUCKET_COUNT = 64 };

struct sw_content_pool {
    sw_content **buckets;
    size_t bucket_count; /* a power of two */
    size_t count;
};

sw_content_pool *sw_content_pool_new(void)
{
    sw_content_pool *pool = malloc(sizeof *pool);
    sw_content **buckets = calloc(FIRST_BUCKET_COUNT, sizeof(sw_content *));
    if (!pool || !buckets) {
        free(pool);
        free(buckets);
        return NULL;
    }
    *pool = (sw_content_pool){buckets, FIRST_BUCKET_COUNT, 0};
    return pool;
}

void sw_content_pool_free(sw_content_pool *pool)
{
    if (pool) {
        free(pool->buckets);
        free(pool);
    }
}

static sw_content **bucket_of(const sw_content_pool *pool, uint64_t digest)
{
    return &pool->buckets[digest & (pool->bucket_count - 1)];
}

static void link_in(sw_content_pool *pool, sw_content *content)
{
    sw_content **bucket = bucket_of(pool, content->digest);
    content->next = *bucket;
    *bucket = content;
}

/* Out of memory, the pool carries on with longer chains. */
static void grow(sw_content_pool *pool)
{
    sw_content_pool old = *pool;
    sw_content **buckets = calloc(2 * old.bucket_count, sizeof(sw_content *));
    if (!buckets) {
        return;
    }
    *pool = (sw_content_pool){buckets, 2 * old.bucket_count, old.count};
    for (size_t i = 0; i < old.bucket_count; i++) {
        while (old.buckets[i]) {
            sw_content *content = old.buckets[i];
            old.buckets[i] = content->next;
            link_in(pool, content);
        }
    }
    free(old.buckets);
}

static void unlist(sw_content *content)
{
    if (!content->pool) {
        return;
    }
    sw_content **link = bucket_of(content->pool, content->digest);
    while (*link != content) {
        link = &(*link)->next;
    }
    *link = content->next;
    content->pool->count--;
    content->pool = NULL;
}

sw_content *sw_content_new(size_t size)
{
    sw_content *content =
        size <= SIZE_MAX - sizeof *content ? calloc(1, sizeof *content + size) : NULL;
    if (content) {
        content->references = 1;
        content->size = size;
    }
    return content;
}

sw_content *sw_content_hold(sw_content *content)
{
    content->references++;
    return content;
}

void sw_content_release(sw_content *content)
{
    if (content && --content->references == 0) {
        unlist(content);
        free(content);
    }
}

/* With a mere checksum, a server could put all that it sends on one chain. */
static uint64_t digest_of(const sw_content *content)
{
    struct sha1_ctx hasher;
    sha1_init(&hasher);
    sha1_update(&hasher, content->size, content->bytes);
    uint64_t digest = 0;
    sha1_digest(&hasher, sizeof digest, (uint8_t *)&digest);
    return digest;
}

void sw_content_share(sw_content **content, sw_content_pool *pool)
{
    sw_content *own = *content;
    if (own->pool) {
        return;
    }
    own->digest = digest_of(own);
    for (sw_content *twin = *bucket_of(pool, own->digest); twin; twin = twin->next) {
        if (twin->digest == own->digest && twin->size == own->size &&
            memcmp(twin->bytes, own->bytes, own->size) == 0) {
            *content = sw_content_hold(twin);
            sw_content_release(own);
            return;
        }
    }
    own->pool = pool;
    link_in(pool, own);
    if (++pool->count > pool->bucket_count) {
        grow(pool);
    }
}

bool sw_content_own(sw_content **content)
{
    sw_content *old = *content;
    if (old->references == 1) {
        unlist(old);
        old->facts = (sw_content_facts){0};
        return true;
    }
    sw_content *copy = sw_content_new(old->size);
    if (!copy) {
        return false;
    }
    memcpy(copy->bytes, old->bytes, old->size);
    sw_content_release(old);
    *content = copy;
    return true;
}
