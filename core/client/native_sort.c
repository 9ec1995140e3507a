/* CALL_QSORT. */
#include "core/client/native.h"
#include "core/client/span.h"

#include <stdlib.h>

enum { COMPARISON_WORK = 3 };

typedef struct {
    int32_t key;
    uint32_t first; /* where the record was */
} entry;

/* Equal keys keep their order, so that the outcome does not depend on the C library. */
static int compare(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->first > b->first) - (a->first < b->first);
}

static uint64_t comparisons_for(uint32_t count)
{
    uint64_t comparisons = 0;
    for (uint32_t rest = count; rest > 0; rest /= 2) {
        comparisons += count;
    }
    return comparisons;
}

static void sort(sw_client *client, const sw_span *list, uint32_t count, uint32_t size,
                 uint32_t key_offset)
{
    size_t total = (size_t)count * size;
    size_t scratch_size = count * sizeof(entry) + total * sizeof(uint32_t);
    entry *entries = sw_budget_alloc(client, scratch_size);
    if (entries == NULL) {
        return;
    }
    uint32_t *records = (uint32_t *)(entries + count);
    sw_span_load(client, list, 0, records, total);
    for (uint32_t i = 0; i < count; i++) {
        entries[i] = (entry){.key = (int32_t)records[i * size + key_offset], .first = i * size};
    }
    qsort(entries, count, sizeof *entries, compare);
    for (uint32_t i = 0; i < count; i++) {
        sw_span_store(client, list, i * size, &records[entries[i].first], size);
    }
    sw_budget_free(client, entries, scratch_size);
}

void sw_native_qsort(sw_client *client)
{
    sw_span list = sw_span_at(client, client->registers[0]);
    uint32_t count = client->registers[1];
    uint32_t size = client->registers[2];
    uint32_t key_offset = client->registers[3];
    if (key_offset >= size) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    uint64_t total = (uint64_t)count * size;
    if (sw_span_check(client, &list, total, SW_READ) &&
        sw_span_check(client, &list, total, SW_WRITE) &&
        sw_budget_work(client, 2 * total + COMPARISON_WORK * comparisons_for(count))) {
        sort(client, &list, count, size, key_offset);
    }
}
