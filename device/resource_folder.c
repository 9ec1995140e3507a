#include "device/resource_folder.h"

#include "device/resource_file.h"
#include "device/resource_scan.h"
#include "support/alloc.h"
#include "support/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A new resource is written here, and then renamed into place. */
#define INCOMING ".swimtest-incoming"

/* Resources may be keys and saved passwords. */
enum { FILE_MODE = 0600, FOLDER_MODE = 0777 };

struct resource_folder {
    char *path;
    int root;
    sw_store *store;
    const sw_resource *open_resource; /* whose file is open, so that a write is one system call */
    int open_file;
    bool failed;
    sw_error failure;
};

/* Records errno. After the first failure the folder is not touched again. */
static void fail(resource_folder *folder, const char *action, const sw_resource *resource)
{
    const char *cause = strerror(errno);
    resource_file_name application = resource_file_folder_name(resource->id.application);
    resource_file_name name = resource_file_name_of(&resource->id, resource->tag);
    sw_error_set(&folder->failure, "cannot %s the resource %s/%s/%s: %s", action, folder->path,
                 application.text, name.text, cause);
    folder->failed = true;
}

/* Keeps errno. Accepts -1. */
static void close_quietly(int file)
{
    int cause = errno;
    if (file >= 0) {
        close(file);
    }
    errno = cause;
}

static void close_resource(resource_folder *folder)
{
    close_quietly(folder->open_file);
    folder->open_file = -1;
    folder->open_resource = NULL;
}

static bool write_at(int file, size_t offset, const uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = pwrite(file, bytes + done, size - done, (off_t)(offset + done));
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count < 0 ? 0 : (size_t)count;
    }
    return true;
}

static int create_incoming(const resource_folder *folder)
{
    return openat(folder->root, INCOMING, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE);
}

/* Zeroes are written too, so that a full disk shows now and not while the resource is filled. */
static bool write_incoming(const resource_folder *folder, const sw_resource *resource,
                           const uint8_t *bytes, size_t size)
{
    int file = create_incoming(folder);
    if (file < 0) {
        return false;
    }
    sw_buffer head = {0};
    resource_file_write_head(resource, size, &head);
    bool ok = !head.failed && write_at(file, 0, head.data, head.size) &&
              write_at(file, head.size, bytes, size);
    sw_buffer_free(&head);
    if (!ok) {
        close_quietly(file);
        return false;
    }
    return close(file) == 0;
}

static uint32_t first_free_tag(int application, const sw_resource_id *id)
{
    for (uint32_t tag = 0;; tag++) {
        resource_file_name name = resource_file_name_of(id, tag);
        struct stat status;
        if (fstatat(application, name.text, &status, AT_SYMLINK_NOFOLLOW) != 0) {
            return tag;
        }
    }
}

static bool place_incoming(const resource_folder *folder, const sw_resource_id *id,
                           const sw_resource *replaced, uint32_t *tag)
{
    resource_file_name folder_name = resource_file_folder_name(id->application);
    if (mkdirat(folder->root, folder_name.text, FOLDER_MODE) != 0 && errno != EEXIST) {
        return false;
    }
    int application = resource_scan_open_folder(folder->root, folder_name.text);
    if (application < 0) {
        return false;
    }
    *tag = replaced ? replaced->tag : first_free_tag(application, id);
    resource_file_name name = resource_file_name_of(id, *tag);
    bool ok = renameat(folder->root, INCOMING, application, name.text) == 0;
    close_quietly(application);
    return ok;
}

static uint32_t on_created(void *user, const sw_resource *resource, const sw_resource *replaced,
                           const uint8_t *bytes, size_t size)
{
    resource_folder *folder = user;
    close_resource(folder);
    uint32_t tag = 0;
    if (!folder->failed && !(write_incoming(folder, resource, bytes, size) &&
                             place_incoming(folder, &resource->id, replaced, &tag))) {
        fail(folder, "store", resource);
        unlinkat(folder->root, INCOMING, 0);
    }
    return tag;
}

static bool open_resource(resource_folder *folder, const sw_resource *resource)
{
    if (folder->open_resource == resource) {
        return true;
    }
    close_resource(folder);
    resource_file_name folder_name = resource_file_folder_name(resource->id.application);
    int application = resource_scan_open_folder(folder->root, folder_name.text);
    if (application < 0) {
        return false;
    }
    resource_file_name name = resource_file_name_of(&resource->id, resource->tag);
    folder->open_file =
        openat(application, name.text, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    folder->open_resource = folder->open_file < 0 ? NULL : resource;
    close_quietly(application);
    return folder->open_file >= 0;
}

static void update(resource_folder *folder, const sw_resource *resource, size_t offset,
                   const uint8_t *bytes, size_t size)
{
    if (!folder->failed &&
        !(open_resource(folder, resource) && write_at(folder->open_file, offset, bytes, size))) {
        fail(folder, "update", resource);
    }
}

static void on_written(void *user, const sw_resource *resource, size_t offset, const uint8_t *bytes,
                       size_t size)
{
    update(user, resource, resource_file_content_at(resource) + offset, bytes, size);
}

static void on_used(void *user, const sw_resource *resource)
{
    uint8_t tick[RESOURCE_FILE_TICK_SIZE];
    resource_file_put_tick(tick, resource->used);
    update(user, resource, RESOURCE_FILE_USED_AT, tick, sizeof tick);
}

static void on_removed(void *user, const sw_resource *resource)
{
    resource_folder *folder = user;
    close_resource(folder);
    if (folder->failed) {
        return;
    }
    resource_file_name folder_name = resource_file_folder_name(resource->id.application);
    resource_file_name name = resource_file_name_of(&resource->id, resource->tag);
    int application = resource_scan_open_folder(folder->root, folder_name.text);
    if ((application < 0 || unlinkat(application, name.text, 0) != 0) && errno != ENOENT) {
        fail(folder, "remove", resource);
    }
    close_quietly(application);
    /* This succeeds only for the application's last file. */
    unlinkat(folder->root, folder_name.text, AT_REMOVEDIR);
}

static const sw_store_hooks HOOKS = {on_created, on_written, on_used, on_removed};

static bool claim(resource_folder *folder, sw_error *error)
{
    if (folder_make(folder->path, FOLDER_MODE)) {
        folder->root = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    }
    if (folder->root < 0) {
        return sw_fail(error, "cannot use %s as a resource folder: %s", folder->path,
                       strerror(errno));
    }
    /* Any other failure is a file system without locks, which is no reason to refuse. */
    if (flock(folder->root, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return sw_fail(error, "another client is using the resource folder %s", folder->path);
    }
    unlinkat(folder->root, INCOMING, 0); /* left by a client that was killed */
    int probe = create_incoming(folder);
    if (probe < 0) {
        return sw_fail(error, "cannot write in the resource folder %s: %s", folder->path,
                       strerror(errno));
    }
    close(probe);
    unlinkat(folder->root, INCOMING, 0);
    return true;
}

resource_folder *resource_folder_open(const char *path, resource_folder_warning *warn, void *user,
                                      sw_error *error)
{
    resource_folder *folder = alloc_array(1, sizeof *folder);
    *folder = (resource_folder){
        .path = alloc_text(path), .root = -1, .store = sw_store_new(), .open_file = -1};
    if (!(folder->store ? claim(folder, error) : sw_fail(error, "out of memory"))) {
        resource_folder_close(folder);
        return NULL;
    }
    resource_scan(folder->root, path, folder->store, warn, user);
    sw_store_set_hooks(folder->store, &HOOKS, folder);
    return folder;
}

void resource_folder_close(resource_folder *folder)
{
    if (folder) {
        close_resource(folder);
        close_quietly(folder->root);
        sw_store_free(folder->store);
        free(folder->path);
        free(folder);
    }
}

sw_store *resource_folder_store(resource_folder *folder)
{
    return folder->store;
}

bool resource_folder_check(const resource_folder *folder, sw_error *error)
{
    return !folder->failed || sw_fail(error, "%s", folder->failure.message);
}
