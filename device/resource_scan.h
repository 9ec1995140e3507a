/* Reading a resource folder at start-up. */
#ifndef DEVICE_RESOURCE_SCAN_H
#define DEVICE_RESOURCE_SCAN_H

#include "device/resource_folder.h"

/* Restores each resource below the open folder `root`, whose `path` is for messages, and warns of
 * all else that it finds. It changes no file, and follows no symbolic link. */
void resource_scan(int root, const char *path, sw_store *store, resource_folder_warning *warn,
                   void *user);

/* An application's folder, or -1 with errno set. */
int resource_scan_open_folder(int root, const char *name);

#endif
