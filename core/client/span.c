#include "core/client/span.h"

#include "core/client/bank.h"
#include "core/client/event.h"
#include "core/client/io.h"
#include "core/client/program.h"
#include "core/client/vectors.h"
#include "core/client/world.h"

#include <string.h>

/* The size of a memory other than data. */
static size_t size_of(const sw_client *client, sw_name memory)
{
    size_t size = 0;
    switch (memory) {
    case SW_PROGRAM_MEM:
        return client->program.size;
    case SW_VECTOR_MEM:
        return SW_VECTOR_COUNT;
    case SW_IO_MEM:
        return client->world->io_size;
    case SW_REGISTER_MEM:
        return SW_REGISTER_COUNT;
    case SW_RESOURCE_MEM:
        sw_media_memory(client, &size);
        return size;
    default:
        return 0;
    }
}

static sw_span span_of_index(const sw_client *client, sw_name memory, uint32_t index, size_t reach)
{
    size_t size = size_of(client, memory);
    size = size < reach ? size : reach;
    return (sw_span){
        .memory = memory,
        .address = index,
        .offset = index,
        .room = index < size ? (uint32_t)(size - index) : 0,
        .width = memory == SW_RESOURCE_MEM ? sizeof(uint8_t) : sizeof(uint32_t),
    };
}

static sw_span span_of_address(const sw_client *client, uint32_t address)
{
    const sw_bank *bank = sw_bank_find(client, address >> SW_BANK_SHIFT);
    uint32_t offset = address & SW_OFFSET_MASK;
    sw_span span = {.memory = SW_DATA_MEM, .offset = offset, .width = sizeof(uint8_t)};
    if (bank != NULL && bank->memory != SW_DATA_MEM) {
        span = span_of_index(client, bank->memory, offset, SW_MAX_BANK_SIZE);
    } else if (bank != NULL) {
        span.width = bank->width;
        if (offset < bank->size) {
            span.room = bank->size - offset;
            span.elements = (uint8_t *)bank->elements + (size_t)offset * bank->width;
        }
    }
    span.address = address;
    return span;
}

sw_span sw_span_in(const sw_client *client, sw_name memory, uint32_t offset)
{
    return memory == SW_DATA_MEM ? span_of_address(client, offset)
                                 : span_of_index(client, memory, offset, UINT32_MAX);
}

bool sw_span_covers(sw_client *client, const sw_span *span, uint64_t count, sw_access access)
{
    if (count > span->room) {
        sw_name kind = access == SW_READ ? SW_EXCP_MEM_READ : SW_EXCP_MEM_WRITE;
        sw_raise_at(client, kind, span->address + span->room);
        return false;
    }
    return true;
}

bool sw_span_check(sw_client *client, const sw_span *span, uint64_t count, sw_access access)
{
    sw_span allowed = *span;
    uint32_t appid = sw_constant(client, SW_IO_APPID);
    if (access == SW_WRITE && span->memory == SW_IO_MEM && span->offset < appid + SW_APPID_WORDS) {
        uint32_t before = span->offset < appid ? appid - span->offset : 0;
        allowed.room = before < span->room ? before : span->room;
    }
    return sw_span_covers(client, &allowed, count, access);
}

static uint32_t load_mapped(const sw_client *client, sw_name memory, uint32_t index)
{
    size_t size;
    switch (memory) {
    case SW_PROGRAM_MEM:
        return sw_program_word(&client->program, index);
    case SW_VECTOR_MEM:
        return client->vectors[index];
    case SW_IO_MEM:
        return sw_io_read(client, index);
    case SW_RESOURCE_MEM:
        return sw_media_memory(client, &size)[index];
    default:
        return client->registers[index];
    }
}

static void store_mapped(sw_client *client, sw_name memory, uint32_t index, uint32_t value)
{
    switch (memory) {
    case SW_VECTOR_MEM:
        sw_vectors_write(client, (uint8_t)index, value);
        break;
    case SW_IO_MEM:
        sw_io_write(client, index, value);
        break;
    default:
        client->registers[index] = value;
    }
}

/* Resource memory is written in runs, since each write may reach a file. */
static void store_resource(sw_client *client, size_t offset, const uint32_t *values, size_t count)
{
    uint8_t bytes[SW_CHUNK];
    for (size_t done = 0; done < count && !sw_client_ended(client); done += SW_CHUNK) {
        size_t length = sw_chunk_length(done, count);
        for (size_t i = 0; i < length; i++) {
            bytes[i] = (uint8_t)values[done + i];
        }
        sw_media_memory_write(client, offset + done, bytes, length);
    }
}

void sw_span_load(const sw_client *client, const sw_span *span, size_t first, uint32_t *values,
                  size_t count)
{
    const sw_span from = *span;
    for (size_t i = 0; i < count; i++) {
        values[i] = from.elements != NULL
                        ? sw_element_get(from.elements, from.width, first + i)
                        : load_mapped(client, from.memory, (uint32_t)(from.offset + first + i));
    }
}

size_t sw_span_text(const sw_client *client, const sw_span *span, char *text, size_t capacity)
{
    size_t length = 0;
    for (; length < span->room; length++) {
        uint32_t element;
        sw_span_load(client, span, length, &element, 1);
        if ((uint8_t)element == 0) {
            break;
        }
        if (length < capacity) {
            text[length] = (char)element;
        }
    }
    if (capacity > 0) {
        text[length < capacity ? length : capacity - 1] = '\0';
    }
    return length;
}

void sw_span_store(sw_client *client, const sw_span *span, size_t first, const uint32_t *values,
                   size_t count)
{
    const sw_span to = *span;
    if (to.elements != NULL) {
        for (size_t i = 0; i < count; i++) {
            sw_element_put(to.elements, to.width, first + i, values[i]);
        }
    } else if (to.memory == SW_PROGRAM_MEM) {
        sw_program_write(client, (uint32_t)(to.offset + first), values, count);
    } else if (to.memory == SW_RESOURCE_MEM) {
        store_resource(client, to.offset + first, values, count);
    } else {
        for (size_t i = 0; i < count; i++) {
            store_mapped(client, to.memory, (uint32_t)(to.offset + first + i), values[i]);
        }
    }
}

void sw_span_pack(const sw_client *client, const sw_span *span, size_t first, uint8_t *bytes,
                  size_t count)
{
    size_t width = span->width;
    if (span->elements != NULL && width == sizeof(uint8_t)) {
        memcpy(bytes, (const uint8_t *)span->elements + first, count);
        return;
    }
    sw_order order = sw_client_order(client);
    uint32_t values[SW_CHUNK];
    for (size_t done = 0; done < count; done += SW_CHUNK) {
        size_t length = sw_chunk_length(done, count);
        sw_span_load(client, span, first + done, values, length);
        for (size_t i = 0; i < length; i++) {
            sw_wire_put(bytes + (done + i) * width, width, order, values[i]);
        }
    }
}

static void read_packed(uint32_t *values, const uint8_t *bytes, size_t count, size_t width,
                        sw_order order)
{
    /* With its width and order spelt out, the commonest kind compiles to plain loads. */
    bool usual = width == sizeof(uint32_t) && order == SW_LITTLE_ENDIAN;
    for (size_t i = 0; i < count; i++) {
        values[i] = usual
                        ? sw_wire_get(bytes + i * sizeof *values, sizeof *values, SW_LITTLE_ENDIAN)
                        : sw_wire_get(bytes + i * width, width, order);
    }
}

void sw_span_unpack(sw_client *client, const sw_span *span, const uint8_t *bytes, size_t count)
{
    size_t width = span->width;
    if (span->memory == SW_RESOURCE_MEM && count > 0) {
        sw_media_memory_write(client, span->offset, bytes, count);
        return;
    }
    if (span->elements != NULL && width == sizeof(uint8_t)) {
        memcpy(span->elements, bytes, count);
        return;
    }
    sw_order order = sw_client_order(client);
    uint32_t values[SW_CHUNK];
    for (size_t done = 0; done < count; done += SW_CHUNK) {
        size_t length = sw_chunk_length(done, count);
        read_packed(values, bytes + done * width, length, width, order);
        sw_span_store(client, span, done, values, length);
    }
}
