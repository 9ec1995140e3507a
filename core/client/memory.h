/* Checked access to virtual memory. A check that fails has raised EXCP_MEM_READ or EXCP_MEM_WRITE,
 * or has ended the client, and nothing was changed. Nothing here runs code or remaps a bank. */
#ifndef SW_CLIENT_MEMORY_H
#define SW_CLIENT_MEMORY_H

#include "core/client/state.h"

typedef enum { SW_READ, SW_WRITE } sw_access;

/* Checks a range, counted in elements or in raw bytes, at no cost in work. */
bool sw_memory_check(sw_client *client, uint32_t address, uint64_t count, sw_access access);
bool sw_memory_check_bytes(sw_client *client, uint32_t address, uint64_t size, sw_access access);

/* Each of the rest checks its range and pays for its work. */

/* Elements, one to a word. */
bool sw_memory_read(sw_client *client, uint32_t address, uint32_t *values, size_t count);
bool sw_memory_write(sw_client *client, uint32_t address, const uint32_t *values, size_t count);

/* Raw bytes in the client's order. A partly filled last element keeps its other bytes (O42). */
bool sw_memory_read_bytes(sw_client *client, uint32_t address, uint8_t *bytes, size_t size);
bool sw_memory_write_bytes(sw_client *client, uint32_t address, const uint8_t *bytes, size_t size);

/* Reads text up to its zero, a byte from each element, and keeps what fits in `capacity` bytes
 * with a zero. `length` is that of the whole text, so it may be `capacity` or more. */
bool sw_memory_read_text(sw_client *client, uint32_t address, char *text, size_t capacity,
                         size_t *length);

#endif
