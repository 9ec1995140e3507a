#include "core/client/memory.h"

#include "core/client/budget.h"
#include "core/client/span.h"

#include <string.h>

/* For finding the bank. */
enum { ACCESS_WORK = 4 };

static uint64_t elements_for(const sw_span *span, uint64_t size)
{
    return size / span->width + (size % span->width != 0);
}

static bool admit(sw_client *client, const sw_span *span, uint64_t count, sw_access access)
{
    return sw_span_check(client, span, count, access) &&
           sw_budget_work(client, ACCESS_WORK + count);
}

bool sw_memory_check(sw_client *client, uint32_t address, uint64_t count, sw_access access)
{
    sw_span span = sw_span_at(client, address);
    return sw_span_check(client, &span, count, access);
}

bool sw_memory_check_bytes(sw_client *client, uint32_t address, uint64_t size, sw_access access)
{
    sw_span span = sw_span_at(client, address);
    return sw_span_check(client, &span, elements_for(&span, size), access);
}

bool sw_memory_read(sw_client *client, uint32_t address, uint32_t *values, size_t count)
{
    sw_span span = sw_span_at(client, address);
    if (!admit(client, &span, count, SW_READ)) {
        return false;
    }
    sw_span_load(client, &span, 0, values, count);
    return true;
}

bool sw_memory_write(sw_client *client, uint32_t address, const uint32_t *values, size_t count)
{
    sw_span span = sw_span_at(client, address);
    if (!admit(client, &span, count, SW_WRITE)) {
        return false;
    }
    sw_span_store(client, &span, 0, values, count);
    return !sw_client_ended(client);
}

bool sw_memory_read_bytes(sw_client *client, uint32_t address, uint8_t *bytes, size_t size)
{
    sw_span span = sw_span_at(client, address);
    if (!admit(client, &span, elements_for(&span, size), SW_READ)) {
        return false;
    }
    size_t whole = size / span.width;
    if (whole > 0) {
        sw_span_pack(client, &span, 0, bytes, whole);
    }
    if (size % span.width != 0) {
        uint8_t last[sizeof(uint32_t)];
        sw_span_pack(client, &span, whole, last, 1);
        memcpy(bytes + whole * span.width, last, size % span.width);
    }
    return true;
}

bool sw_memory_write_bytes(sw_client *client, uint32_t address, const uint8_t *bytes, size_t size)
{
    sw_span span = sw_span_at(client, address);
    if (!admit(client, &span, elements_for(&span, size), SW_WRITE)) {
        return false;
    }
    size_t whole = size / span.width;
    if (whole > 0) {
        sw_span_unpack(client, &span, bytes, whole);
    }
    if (size % span.width != 0) {
        uint8_t last[sizeof(uint32_t)];
        sw_span_pack(client, &span, whole, last, 1);
        memcpy(last, bytes + whole * span.width, size % span.width);
        uint32_t value = sw_wire_get(last, span.width, sw_client_order(client));
        sw_span_store(client, &span, whole, &value, 1);
    }
    return !sw_client_ended(client);
}

bool sw_memory_read_text(sw_client *client, uint32_t address, char *text, size_t capacity,
                         size_t *length)
{
    sw_span span = sw_span_at(client, address);
    *length = sw_span_text(client, &span, text, capacity);
    return sw_budget_work(client, *length) &&
           sw_span_check(client, &span, (uint64_t)*length + 1, SW_READ);
}
