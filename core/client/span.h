/* A place in any of the six memories, found once and then read or written by index. */
#ifndef SW_CLIENT_SPAN_H
#define SW_CLIENT_SPAN_H

#include "core/client/memory.h"

/* How many elements are moved at a time through a buffer on the stack. */
enum { SW_CHUNK = 256 };

/* Valid until a bank is mapped, or an event or a native function runs. */
typedef struct {
    sw_name memory;
    uint32_t address; /* as the server would give it */
    uint32_t offset;  /* within the memory, or within the bank for data */
    uint32_t room;    /* the legal elements from here on */
    uint32_t width;
    void *elements; /* from here on, for data memory; otherwise NULL */
} sw_span;

/* `offset` is as in a DataPacket: a virtual address for SW_DATA_MEM, and otherwise an index. */
sw_span sw_span_in(const sw_client *client, sw_name memory, uint32_t offset);

static inline sw_span sw_span_at(const sw_client *client, uint32_t address)
{
    return sw_span_in(client, SW_DATA_MEM, address);
}

/* Whether `count` elements exist. If not, raises the exception for `access`. */
bool sw_span_covers(sw_client *client, const sw_span *span, uint64_t count, sw_access access);

/* The same for code and native functions, which may not write IO_APPID (O15). */
bool sw_span_check(sw_client *client, const sw_span *span, uint64_t count, sw_access access);

/* The length of the text that starts here, a byte from each element; `room` if it has no zero.
 * Keeps what fits in `capacity` bytes, with a zero. The caller pays for the length. */
size_t sw_span_text(const sw_client *client, const sw_span *span, char *text, size_t capacity);

/* The rest take a range that has been checked, and that has been paid for. */
void sw_span_load(const sw_client *client, const sw_span *span, size_t first, uint32_t *values,
                  size_t count);
void sw_span_store(sw_client *client, const sw_span *span, size_t first, const uint32_t *values,
                   size_t count);

/* Elements packed in the client's byte order, as on the wire. */
void sw_span_pack(const sw_client *client, const sw_span *span, size_t first, uint8_t *bytes,
                  size_t count);
void sw_span_unpack(sw_client *client, const sw_span *span, const uint8_t *bytes, size_t count);

/* The length of the chunk that starts after `done` of `count` elements. */
static inline size_t sw_chunk_length(size_t done, size_t count)
{
    return count - done < SW_CHUNK ? count - done : SW_CHUNK;
}

/* An element of data memory. */
static inline uint32_t sw_element_get(const void *elements, size_t width, size_t index)
{
    switch (width) {
    case sizeof(uint8_t):
        return ((const uint8_t *)elements)[index];
    case sizeof(uint16_t):
        return ((const uint16_t *)elements)[index];
    default:
        return ((const uint32_t *)elements)[index];
    }
}

static inline void sw_element_put(void *elements, size_t width, size_t index, uint32_t value)
{
    switch (width) {
    case sizeof(uint8_t):
        ((uint8_t *)elements)[index] = (uint8_t)value;
        break;
    case sizeof(uint16_t):
        ((uint16_t *)elements)[index] = (uint16_t)value;
        break;
    default:
        ((uint32_t *)elements)[index] = value;
    }
}

#endif
