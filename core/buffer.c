#include "core/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 64 };

void sw_buffer_free(sw_buffer *buffer)
{
    free(buffer->data);
    *buffer = (sw_buffer){0};
}

static bool reserve(sw_buffer *buffer, size_t extra)
{
    if (extra > SIZE_MAX / 4 - buffer->size) {
        return false;
    }
    size_t needed = buffer->size + extra + 1;
    if (buffer->data != NULL && needed <= buffer->capacity) {
        return true;
    }
    size_t capacity = buffer->capacity > 0 ? buffer->capacity * 2 : FIRST_CAPACITY;
    capacity = capacity < needed ? needed : capacity;
    uint8_t *data = realloc(buffer->data, capacity);
    if (data == NULL) {
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

uint8_t *sw_buffer_extend(sw_buffer *buffer, size_t size)
{
    if (buffer->failed || !reserve(buffer, size)) {
        buffer->failed = true;
        return NULL;
    }
    uint8_t *added = buffer->data + buffer->size;
    buffer->size += size;
    buffer->data[buffer->size] = 0;
    return added;
}

void sw_buffer_append(sw_buffer *buffer, const void *bytes, size_t size)
{
    uint8_t *added = sw_buffer_extend(buffer, size);
    if (added != NULL && size > 0) {
        memcpy(added, bytes, size);
    }
}

void sw_buffer_puts(sw_buffer *buffer, const char *text)
{
    sw_buffer_append(buffer, text, strlen(text));
}

void sw_buffer_vprintf(sw_buffer *buffer, const char *format, va_list arguments)
{
    va_list measuring;
    va_copy(measuring, arguments);
    int length = vsnprintf(NULL, 0, format, measuring);
    va_end(measuring);
    uint8_t *added = length < 0 ? NULL : sw_buffer_extend(buffer, (size_t)length);
    if (added != NULL) {
        vsnprintf((char *)added, (size_t)length + 1, format, arguments);
    }
}

void sw_buffer_printf(sw_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sw_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void sw_buffer_truncate(sw_buffer *buffer, size_t size)
{
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = 0;
    }
}

void sw_buffer_consume(sw_buffer *buffer, size_t size)
{
    size_t kept = size < buffer->size ? buffer->size - size : 0;
    if (kept > 0) {
        memmove(buffer->data, buffer->data + size, kept);
    }
    sw_buffer_truncate(buffer, kept);
}

const char *sw_buffer_text(const sw_buffer *buffer)
{
    return buffer->data != NULL ? (const char *)buffer->data : "";
}
