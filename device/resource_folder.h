/* A store whose resources are kept in a folder; docs/resources.md has the layout. Each change is in
 * the folder by the time the turn that made it ends. */
#ifndef DEVICE_RESOURCE_FOLDER_H
#define DEVICE_RESOURCE_FOLDER_H

#include "core/store.h"

typedef struct resource_folder resource_folder;

/* Told of each file that is left alone. The message quotes a file name, so escape it for display.
 */
typedef void resource_folder_warning(void *user, const char *message);

/* Makes the folder if need be, locks it, and reads what it holds. NULL if it cannot be written, or
 * another client has it. */
resource_folder *resource_folder_open(const char *path, resource_folder_warning *warn, void *user,
                                      sw_error *error);

/* Frees the store too, so call it after sw_client_free and before sw_world_free. Accepts NULL. */
void resource_folder_close(resource_folder *folder);

/* For sw_client_new. */
sw_store *resource_folder_store(resource_folder *folder);

/* False once a change could not be written, as on a full disk; the folder is then left as it was
 * before that change. Ask after each turn, before sending the output, so that the server never
 * hears that something was stored when it was not. */
bool resource_folder_check(const resource_folder *folder, sw_error *error);

#endif
