/* A growing run of bytes. A zeroed one is empty and ready. When memory runs out, `failed` is set
 * and stays set, and appends do nothing, so a caller checks once at the end. */
#ifndef SW_BUFFER_H
#define SW_BUFFER_H

#include "core/error.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *data; /* followed by a zero byte that `size` does not count */
    size_t size;
    size_t capacity;
    bool failed;
} sw_buffer;

void sw_buffer_free(sw_buffer *buffer);

/* Adds `size` unset bytes and returns them, or NULL. */
uint8_t *sw_buffer_extend(sw_buffer *buffer, size_t size);
void sw_buffer_append(sw_buffer *buffer, const void *bytes, size_t size);
void sw_buffer_puts(sw_buffer *buffer, const char *text);
void sw_buffer_printf(sw_buffer *buffer, const char *format, ...) SW_PRINTF(2, 3);
void sw_buffer_vprintf(sw_buffer *buffer, const char *format, va_list arguments) SW_PRINTF(2, 0);

/* Keeps the first `size` bytes. */
void sw_buffer_truncate(sw_buffer *buffer, size_t size);

/* Drops the first `size` bytes. */
void sw_buffer_consume(sw_buffer *buffer, size_t size);

/* The content as a string; never NULL. */
const char *sw_buffer_text(const sw_buffer *buffer);

#endif
