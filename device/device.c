#include "device/device.h"

#include "device/loop.h"
#include "support/clock.h"
#include "support/file.h"

#include <string.h>

/* With no picture from a connection, it is the screen as it stands. */
static bool write_screenshot(observer *watcher, const char *path, sw_error *error)
{
    if (watcher->screen.size == 0 &&
        !sw_client_screenshot(watcher->client, &watcher->screen, error)) {
        return sw_fail(error, "%s: %s", path, error->message);
    }
    return file_write(path, watcher->screen.data, watcher->screen.size, error);
}

static exit_status run_client(const device_options *options, sw_world *world, loop_parts parts,
                              sw_error *error)
{
    sw_profile profile = options->profile;
    profile.hooks = observer_hooks;
    profile.draws = options->screenshot != NULL;
    bool stdout_taken = profile.draws && strcmp(options->screenshot, "-") == 0;
    FILE *console = stdout_taken ? stderr : stdout;
    observer watcher = {.constants = options->constants,
                        .profile = &profile,
                        .trace = options->trace ? console : NULL,
                        .started_at = clock_now()};
    sw_store *store = parts.folder != NULL ? resource_folder_store(parts.folder) : NULL;
    parts.watcher = &watcher;
    parts.client = sw_client_new(world, &profile, store, &watcher, clock_now());
    if (parts.client == NULL) {
        sw_error_set(error, "out of memory");
        return STATUS_CANNOT_RUN;
    }
    watcher.client = parts.client;
    exit_status status = device_loop_run(options, &parts, error);

    /* A run that never reached a server leaves an earlier picture alone. */
    bool has_picture = profile.draws && (watcher.screen.size > 0 || status != STATUS_CANNOT_RUN);
    if (has_picture && !write_screenshot(&watcher, options->screenshot, error)) {
        status = STATUS_CANNOT_RUN;
    }
    observer_free(&watcher);
    sw_client_free(parts.client);
    return status;
}

static void on_folder_warning(void *user, const char *message)
{
    (void)user;
    observer_print("warning", message);
}

static exit_status run_with_input(const device_options *options, input *lines, sw_error *error)
{
    sw_world *world = sw_world_new(options->constants);
    if (world == NULL) {
        sw_error_set(error, "out of memory");
        return STATUS_CANNOT_RUN;
    }
    loop_parts parts = {.lines = lines};
    if (options->resources != NULL) {
        parts.folder = resource_folder_open(options->resources, on_folder_warning, NULL, error);
    }
    exit_status status = options->resources != NULL && parts.folder == NULL
                             ? STATUS_BAD_INPUT
                             : run_client(options, world, parts, error);
    resource_folder_close(parts.folder);
    sw_world_free(world);
    return status;
}

exit_status device_run(const device_options *options, sw_error *error)
{
    if (!options->input) {
        return run_with_input(options, NULL, error);
    }
    input lines;
    exit_status status = input_open(&lines, options->constants, error)
                             ? run_with_input(options, &lines, error)
                             : STATUS_BAD_INPUT;
    input_free(&lines);
    return status;
}
