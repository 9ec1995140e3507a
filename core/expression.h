/* Integer expressions, as in constants files, assembly text and vectors: decimal, 0x, 0b and $
 * numbers, 'c' characters, names, parentheses, and C's unary, binary and ?: operators with C's
 * precedence. They are worked out in 64 signed bits, which wrap. */
#ifndef SW_EXPRESSION_H
#define SW_EXPRESSION_H

#include "core/error.h"

#include <stddef.h>
#include <stdint.h>

/* Gives a name's value, or fails with a message. A name is letters, digits, `_` and `.`, or a lone
 * `@`. Where there is no resolver, every name is an error. */
typedef bool sw_resolver(void *context, const char *name, int64_t *value, sw_error *error);

enum { SW_MAX_NAME_LENGTH = 127 };

/* The length of the name that starts here, or 0. */
size_t sw_expression_name_length(const char *text);

/* Evaluates the longest expression at `*text` and moves past it, or to the fault. */
bool sw_expression_read(const char **text, sw_resolver *resolve, void *context, int64_t *value,
                        sw_error *error);

/* Evaluates a text that holds one expression and nothing else. */
bool sw_expression_evaluate(const char *text, sw_resolver *resolve, void *context, int64_t *value,
                            sw_error *error);

#endif
