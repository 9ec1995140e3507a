#include "core/assembler/assembly.h"

#include "core/text.h"

#include <stdio.h>

enum { MAX_ITEMS = 4 * SW_MAX_STATEMENTS };

void sw_assembly_error(sw_assembly *self, const char *place, const char *format, ...)
{
    if (self->failed) {
        return;
    }
    self->failed = true;
    sw_error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    sw_place where = sw_text_place(self->text, (size_t)(place - self->text));
    const char *file = self->options->file != NULL ? self->options->file : "code";
    sw_error_set(self->error, "%s:%zu:%zu: %s", file, where.line, where.column, cause.message);
}

bool sw_assembly_append(sw_assembly *self, const char *place, sw_buffer *array, const void *item,
                        size_t size)
{
    if (array->size >= size * (array == &self->statements ? SW_MAX_STATEMENTS : MAX_ITEMS)) {
        return sw_assembly_fail(self, place,
                                "the program passes the limit of %d statements or %d operands",
                                SW_MAX_STATEMENTS, MAX_ITEMS);
    }
    sw_buffer_append(array, item, size);
    return !array->failed || sw_assembly_fail(self, place, "out of memory");
}
