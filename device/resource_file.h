/* The name and the content of a resource's file, as docs/resources.md gives them. */
#ifndef DEVICE_RESOURCE_FILE_H
#define DEVICE_RESOURCE_FILE_H

#include "core/store.h"

enum { RESOURCE_FILE_USED_AT = 16, RESOURCE_FILE_TICK_SIZE = 8 };

/* One part of a path. It never holds a slash, and is never "." or "..". */
typedef struct {
    char text[256];
} resource_file_name;

/* The name of an application's folder, and the way back. */
resource_file_name resource_file_folder_name(const uint32_t application[SW_APPID_WORDS]);
bool resource_file_parse_folder_name(const char *name, uint32_t application[SW_APPID_WORDS]);

/* Different for each id of one application and each tag, even where case is ignored. A tag above 0
 * steps around a foreign file. */
resource_file_name resource_file_name_of(const sw_resource_id *id, uint32_t tag);

/* Appends all that comes before the content, which is resource_file_content_at bytes. */
void resource_file_write_head(const sw_resource *resource, size_t size, sw_buffer *out);
size_t resource_file_content_at(const sw_resource *resource);

void resource_file_put_tick(uint8_t bytes[RESOURCE_FILE_TICK_SIZE], uint64_t tick);

/* Reads a whole file that was found under `name`, and sets all of `resource` but its application.
 * The resource's name points into the file. */
bool resource_file_parse(const sw_buffer *file, const char *name, sw_resource *resource,
                         sw_error *error);

#endif
