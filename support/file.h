/* Whole files, in and out. Every error names the path. */
#ifndef SUPPORT_FILE_H
#define SUPPORT_FILE_H

#include "core/buffer.h"

/* Appends the file's bytes, or refuses one longer than `limit`. "-" is standard input. */
bool file_read(const char *path, size_t limit, sw_buffer *out, sw_error *error);

/* The same, through sw_text_decode. */
bool file_read_text(const char *path, size_t limit, sw_buffer *out, sw_error *error);

/* Whether file_write could write there, leaving what is there as it is. */
bool file_check_writable(const char *path, sw_error *error);

/* Replaces the file atomically. "-" is standard output, and a pipe or device is written to. */
bool file_write(const char *path, const void *bytes, size_t size, sw_error *error);

/* Makes a folder and its parents, unless something has that name already. False with errno set. */
bool folder_make(const char *path, unsigned mode);

#endif
