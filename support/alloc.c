#include "support/alloc.h"

#include "support/status.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void out_of_memory(void)
{
    fputs("swimtest: out of memory\n", stderr);
    exit(STATUS_CANNOT_RUN);
}

void *alloc_check(void *memory)
{
    if (memory == NULL) {
        out_of_memory();
    }
    return memory;
}

void *alloc_array(size_t count, size_t size)
{
    return alloc_check(calloc(count > 0 ? count : 1, size));
}

void *alloc_grow(void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0) {
        items = alloc_check(reallocarray(items, count > 0 ? 2 * count : 1, size));
    }
    memset((char *)items + count * size, 0, size);
    return items;
}

char *alloc_text(const char *text)
{
    return text != NULL ? alloc_check(strdup(text)) : NULL;
}

char *alloc_printf(const char *format, ...)
{
    sw_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    sw_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return alloc_take(&text);
}

char *alloc_take(sw_buffer *buffer)
{
    if (sw_buffer_extend(buffer, 0) == NULL) {
        out_of_memory();
    }
    char *text = (char *)buffer->data;
    *buffer = (sw_buffer){0};
    return text;
}
