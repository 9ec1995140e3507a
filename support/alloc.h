/* Allocation for the program's own bookkeeping. Out of memory, these say so and exit with 3. What
 * a peer can make large is bounded first. */
#ifndef SUPPORT_ALLOC_H
#define SUPPORT_ALLOC_H

#include "core/buffer.h"

/* Passes on what another allocator gave. */
void *alloc_check(void *memory) __attribute__((returns_nonnull));

/* Zeroed. */
void *alloc_array(size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for element `count` of an array that only this function has sized, and zeroes it:
 *     items = alloc_grow(items, count, sizeof *items);
 *     items[count++].id = 1; */
void *alloc_grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* NULL for NULL. */
char *alloc_text(const char *text);
char *alloc_printf(const char *format, ...) SW_PRINTF(1, 2) __attribute__((returns_nonnull));

/* Takes a buffer's content as a string, and leaves the buffer empty. */
char *alloc_take(sw_buffer *buffer) __attribute__((returns_nonnull));

#endif
