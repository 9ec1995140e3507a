#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void sw_error_set(sw_error *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    sw_error fresh;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}
