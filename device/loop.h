/* The application loop: packets as they arrive, input, and frames. */
#ifndef DEVICE_LOOP_H
#define DEVICE_LOOP_H

#include "device/device.h"
#include "device/input.h"
#include "device/observer.h"
#include "device/resource_folder.h"

typedef struct {
    sw_client *client;
    observer *watcher;       /* the client's `user` */
    input *lines;            /* or NULL */
    resource_folder *folder; /* or NULL */
} loop_parts;

/* As device_run. */
exit_status device_loop_run(const device_options *options, const loop_parts *parts,
                            sw_error *error);

#endif
