#include "core/client/sendback.h"

#include "core/client/budget.h"
#include "core/client/output.h"

#include <string.h>

enum { WATCH_WORK = 4 };

struct sw_watch {
    sw_watch *next;
    uint32_t address;
    uint32_t count;
    uint32_t width;
    uint32_t copy[]; /* holds elements of `width`, as a bank does */
};

static size_t size_for(uint32_t count, uint32_t width)
{
    return sizeof(sw_watch) + (size_t)count * width;
}

/* Removes the watches whose address is `address` under a mask, and returns the end of the list. */
static sw_watch **remove_matching(sw_client *client, uint32_t address, uint32_t mask)
{
    sw_watch **link = &client->watches;
    while (*link != NULL) {
        sw_watch *watch = *link;
        if ((watch->address & mask) == address) {
            *link = watch->next;
            sw_budget_free(client, watch, size_for(watch->count, watch->width));
        } else {
            sw_budget_work(client, WATCH_WORK);
            link = &watch->next;
        }
    }
    return link;
}

/* Brings one element of the copy up to date, and tells whether it had changed. */
static bool refresh(const sw_client *client, sw_watch *watch, const sw_span *span, size_t index)
{
    uint32_t value;
    sw_span_load(client, span, index, &value, 1);
    bool changed = value != sw_element_get(watch->copy, watch->width, index);
    sw_element_put(watch->copy, watch->width, index, value);
    return changed;
}

void sw_sendback_add(sw_client *client, uint32_t address, uint32_t count)
{
    sw_span span = sw_span_at(client, address);
    if (!sw_span_check(client, &span, count, SW_READ) || !sw_budget_work(client, count)) {
        return;
    }
    sw_watch **end = remove_matching(client, address, UINT32_MAX);
    sw_watch *watch = count > 0 ? sw_budget_alloc(client, size_for(count, span.width)) : NULL;
    if (watch == NULL) {
        return;
    }
    *watch = (sw_watch){.address = address, .count = count, .width = span.width};
    for (size_t i = 0; i < count; i++) {
        refresh(client, watch, &span, i);
    }
    *end = watch;
}

void sw_sendback_remove(sw_client *client, uint32_t address)
{
    remove_matching(client, address, UINT32_MAX);
}

void sw_sendback_remove_bank(sw_client *client, uint8_t bank)
{
    remove_matching(client, (uint32_t)bank << SW_BANK_SHIFT, ~SW_OFFSET_MASK);
}

void sw_sendback_clear(sw_client *client)
{
    remove_matching(client, 0, 0);
}

static void report(sw_client *client, sw_watch *watch, const sw_span *span)
{
    /* Resource memory may have shrunk under the range. */
    size_t count = watch->count < span->room ? watch->count : span->room;
    if (!sw_budget_work(client, WATCH_WORK + count) ||
        (span->elements != NULL && memcmp(span->elements, watch->copy, count * span->width) == 0)) {
        return;
    }
    size_t run = 0;
    for (size_t i = 0; i <= count; i++) {
        if (i < count && refresh(client, watch, span, i)) {
            run++;
        } else if (run > 0) {
            sw_output_data(client, span, i - run, run);
            run = 0;
        }
    }
}

void sw_sendback_report(sw_client *client)
{
    client->watches_stale = false;
    for (sw_watch *watch = client->watches; watch != NULL && client->status == SW_CLIENT_CONNECTED;
         watch = watch->next) {
        sw_span span = sw_span_at(client, watch->address);
        report(client, watch, &span);
        /* The timer and the byte counts change by themselves. */
        client->watches_stale |= span.memory == SW_IO_MEM;
    }
}
