/* An error message for a person, filled in by whichever function fails. */
#ifndef SW_ERROR_H
#define SW_ERROR_H

#include <stdbool.h>

#define SW_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

typedef struct {
    char message[1024];
} sw_error;

/* Sets the message, which may quote the old one. `error` may be NULL. */
void sw_error_set(sw_error *error, const char *format, ...) SW_PRINTF(2, 3);

/* Sets the message and yields false, for `return sw_fail(error, ...)`. It is a macro so that
 * static analysis sees the value. */
#define sw_fail(...) (sw_error_set(__VA_ARGS__), false)

#endif
