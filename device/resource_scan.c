#include "device/resource_scan.h"

#include "device/resource_file.h"
#include "support/alloc.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LOADED_MIB = 256, MIB = 1024 * 1024 };

typedef struct {
    sw_store *store;
    resource_folder_warning *warn;
    void *user;
    uint32_t application[SW_APPID_WORDS]; /* of the folder that is being read */
} scan;

/* Takes in one entry of a folder, or says why not. */
typedef bool visitor(scan *state, int folder, const char *name, const char *path, sw_error *error);

static bool visit_entries(scan *state, int folder, const char *path, visitor *visit,
                          sw_error *error)
{
    struct dirent **entries = NULL;
    int count = scandirat(folder, ".", &entries, NULL, alphasort);
    if (count < 0) {
        return sw_fail(error, "%s", strerror(errno));
    }
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *entry_path = alloc_printf("%s/%s", path, name);
        sw_error problem;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 &&
            !visit(state, folder, name, entry_path, &problem)) {
            sw_error_set(&problem, "%s is left alone: %s", entry_path, problem.message);
            state->warn(state->user, problem.message);
        }
        free(entry_path);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static bool read_exactly(int file, size_t size, sw_buffer *out, sw_error *error)
{
    if (size > 0 && !sw_buffer_extend(out, size)) {
        return sw_fail(error, "out of memory");
    }
    for (size_t done = 0; done < size;) {
        ssize_t count = read(file, out->data + done, size - done);
        if (count <= 0) {
            return sw_fail(error, "%s", count ? strerror(errno) : "it shrank while it was read");
        }
        done += (size_t)count;
    }
    return true;
}

static bool read_file(const scan *state, int folder, const char *name, sw_buffer *out,
                      sw_error *error)
{
    struct stat status;
    if (fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(status.st_mode)) {
        return sw_fail(error, "it is not a plain file");
    }
    if ((uint64_t)status.st_size + sw_store_size(state->store) > MAX_LOADED_MIB * MIB) {
        return sw_fail(error, "a folder is read up to %d MiB", MAX_LOADED_MIB);
    }
    int file = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        return sw_fail(error, "%s", strerror(errno));
    }
    bool ok = read_exactly(file, (size_t)status.st_size, out, error);
    close(file);
    return ok;
}

static bool visit_file(scan *state, int folder, const char *name, const char *path, sw_error *error)
{
    (void)path;
    sw_buffer file = {0};
    sw_resource resource;
    bool ok = read_file(state, folder, name, &file, error) &&
              resource_file_parse(&file, name, &resource, error);
    if (ok) {
        memcpy(resource.id.application, state->application, sizeof state->application);
        size_t start = resource_file_content_at(&resource);
        ok = sw_store_restore(state->store, &resource, file.data + start, file.size - start, error);
    }
    sw_buffer_free(&file);
    return ok;
}

int resource_scan_open_folder(int root, const char *name)
{
    return openat(root, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

static bool visit_application(scan *state, int root, const char *name, const char *path,
                              sw_error *error)
{
    if (!resource_file_parse_folder_name(name, state->application)) {
        return sw_fail(error, "it is not named after an application id");
    }
    int folder = resource_scan_open_folder(root, name);
    if (folder < 0) {
        return sw_fail(error, "%s",
                       errno == ENOTDIR ? "it is not a plain folder" : strerror(errno));
    }
    bool ok = visit_entries(state, folder, path, visit_file, error);
    close(folder);
    return ok;
}

void resource_scan(int root, const char *path, sw_store *store, resource_folder_warning *warn,
                   void *user)
{
    scan state = {.store = store, .warn = warn, .user = user};
    sw_error error;
    if (!visit_entries(&state, root, path, visit_application, &error)) {
        sw_error_set(&error, "cannot list %s: %s", path, error.message);
        warn(user, error.message);
    }
}
