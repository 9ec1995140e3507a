#include "support/file.h"

#include "core/text.h"
#include "support/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_SIZE = 65536, MAX_LINKS = 40, MAX_TEMPORARY_NAMES = 1000 };

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* Here and below, an int result is 0 or an errno. */
static int read_all(int descriptor, size_t limit, sw_buffer *out)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
        (uint64_t)status.st_size > limit) {
        return EFBIG;
    }
    uint8_t chunk[CHUNK_SIZE];
    for (size_t total = 0; total <= limit && !out->failed;) {
        ssize_t size = read(descriptor, chunk, sizeof chunk);
        if (size < 0 && errno == EINTR) {
            continue;
        }
        if (size <= 0) {
            return size < 0 ? errno : 0;
        }
        sw_buffer_append(out, chunk, (size_t)size);
        total += (size_t)size;
    }
    return out->failed ? ENOMEM : EFBIG;
}

bool file_read(const char *path, size_t limit, sw_buffer *out, sw_error *error)
{
    int descriptor = is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    int cause = descriptor < 0 ? errno : read_all(descriptor, limit, out);
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (cause == EFBIG) {
        return sw_fail(error, "%s: the file is larger than the limit of %zu bytes", path, limit);
    }
    return cause == 0 || sw_fail(error, "%s: cannot read: %s", path, strerror(cause));
}

bool file_read_text(const char *path, size_t limit, sw_buffer *out, sw_error *error)
{
    sw_buffer bytes = {0};
    sw_error cause;
    bool ok = file_read(path, limit, &bytes, error) &&
              (sw_text_decode(bytes.data, bytes.size, out, &cause) ||
               sw_fail(error, "%s:%s", path, cause.message));
    sw_buffer_free(&bytes);
    return ok;
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (int)(slash + 1 - path) : 0;
}

/* The file that a path leads to, which need not exist yet. A link must stay a link. */
static char *follow_links(const char *path)
{
    char *current = alloc_text(path);
    char target[PATH_MAX];
    for (int hops = 0; hops < MAX_LINKS; hops++) {
        ssize_t length = readlink(current, target, sizeof target);
        if (length <= 0) {
            break;
        }
        char *next = alloc_printf("%.*s%.*s", target[0] == '/' ? 0 : folder_length(current),
                                  current, (int)length, target);
        free(current);
        current = next;
    }
    return current;
}

/* Creates a file beside `path`. The caller frees `*name` even where the result is -1. */
static int open_temporary(const char *path, char **name)
{
    for (int attempt = 0;; attempt++) {
        *name =
            alloc_printf("%.*s.swimtest-%d-%d.tmp", folder_length(path), path, getpid(), attempt);
        int descriptor = open(*name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST || attempt == MAX_TEMPORARY_NAMES) {
            return descriptor;
        }
        free(*name);
    }
}

/* The standard stream that the path stands for, as /dev/stdout does, or NULL. */
static FILE *standard_stream(const char *path)
{
    if (is_standard(path)) {
        return stdout;
    }
    FILE *streams[] = {stdout, stderr};
    struct stat file;
    struct stat stream;
    for (size_t i = 0; i < 2 && stat(path, &file) == 0; i++) {
        if (fstat(fileno(streams[i]), &stream) == 0 && stream.st_dev == file.st_dev &&
            stream.st_ino == file.st_ino) {
            return streams[i];
        }
    }
    return NULL;
}

static int check_folder(const char *path)
{
    char *target = follow_links(path);
    char *name = NULL;
    int descriptor = open_temporary(target, &name);
    int cause = descriptor < 0 ? errno : 0;
    if (descriptor >= 0) {
        close(descriptor);
        unlink(name);
    }
    free(name);
    free(target);
    return cause;
}

static int check_writable(const char *path)
{
    struct stat status;
    if (standard_stream(path) != NULL) {
        return 0;
    }
    if (stat(path, &status) != 0) {
        return errno == ENOENT && path[0] != '\0' ? check_folder(path) : errno;
    }
    if (S_ISDIR(status.st_mode)) {
        return EISDIR;
    }
    if (access(path, W_OK) != 0) {
        return errno;
    }
    return S_ISREG(status.st_mode) ? check_folder(path) : 0;
}

static bool report_write(const char *path, int cause, sw_error *error)
{
    return cause == 0 || sw_fail(error, "%s: cannot write: %s",
                                 is_standard(path) ? "standard output" : path, strerror(cause));
}

bool file_check_writable(const char *path, sw_error *error)
{
    return report_write(path, check_writable(path), error);
}

static int write_all(int descriptor, const uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, bytes + done, size - done);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

static int write_and_close(int descriptor, const void *bytes, size_t size)
{
    if (descriptor < 0) {
        return errno;
    }
    int cause = write_all(descriptor, bytes, size);
    /* Pipes and devices cannot be synchronised, and say so with EINVAL. */
    if (cause == 0 && fsync(descriptor) != 0 && errno != EINVAL) {
        cause = errno;
    }
    return close(descriptor) != 0 && cause == 0 ? errno : cause;
}

static int write_in_place(const char *path, const void *bytes, size_t size)
{
    return write_and_close(open(path, O_WRONLY | O_TRUNC | O_CLOEXEC), bytes, size);
}

static int replace(const char *path, const void *bytes, size_t size)
{
    char *target = follow_links(path);
    char *name = NULL;
    struct stat old;
    int descriptor = open_temporary(target, &name);
    if (descriptor >= 0 && stat(target, &old) == 0) {
        fchmod(descriptor, old.st_mode & ACCESSPERMS);
    }
    int cause = write_and_close(descriptor, bytes, size);
    if (cause == 0 && rename(name, target) != 0) {
        cause = errno;
    }
    if (cause != 0 && descriptor >= 0) {
        unlink(name);
    }
    free(name);
    free(target);
    /* A file that is a mount point, as in a container, cannot be renamed over. */
    return cause == EBUSY ? write_in_place(path, bytes, size) : cause;
}

bool file_write(const char *path, const void *bytes, size_t size, sw_error *error)
{
    FILE *stream = standard_stream(path);
    struct stat status;
    int cause;
    if (stream != NULL) {
        cause = fflush(stream) != 0 ? errno : write_all(fileno(stream), bytes, size);
    } else if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        cause = write_in_place(path, bytes, size);
    } else {
        cause = replace(path, bytes, size);
    }
    return report_write(path, cause, error);
}

bool folder_make(const char *path, unsigned mode)
{
    char *parent = alloc_text(path);
    for (char *slash = strchr(parent, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parent, mode);
        *slash = '/';
    }
    free(parent);
    return mkdir(path, mode) == 0 || errno == EEXIST;
}
