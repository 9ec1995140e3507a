#include "conformance/suite/suite.h"

#include "core/buffer.h"
#include "support/alloc.h"
#include "support/embedded.h"
#include "support/file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { NEWEST_FORMAT = 1, EXPANSION_BUDGET = 128 << 20, DEEPEST_FOLDER = 16 };

static const embedded_file standard_files[] = {
#include "standard_vectors.inc"
};

void suite_init(suite *set)
{
    *set = (suite){.index = json_object(), .budget = EXPANSION_BUDGET};
    sha256_init(&set->digest);
}

void suite_free(suite *set)
{
    for (size_t i = 0; i < set->count; i++) {
        vector_free(set->vectors[i]);
        free(set->vectors[i]);
    }
    for (size_t i = 0; i < set->file_count; i++) {
        document_free(set->files[i]);
        free(set->files[i]);
    }
    free(set->vectors);
    free(set->files);
    json_decref(set->index);
}

vector *suite_find(const suite *set, const char *id)
{
    const json_t *position = json_object_get(set->index, id);
    return position != NULL ? set->vectors[json_integer_value(position)] : NULL;
}

static bool add_vector(suite *set, const json_t *source, const json_t *values, bool requested,
                       sw_error *error)
{
    const document *file = set->files[set->file_count - 1];
    if (requested && set->count >= MAX_VECTORS) {
        return document_fail(file, source, error, "more than %d vectors", MAX_VECTORS);
    }
    vector *added = alloc_array(1, sizeof *added);
    bool good = vector_read(added, file, source, values, &set->budget, error);
    const vector *twin = good ? suite_find(set, added->id) : NULL;
    if (twin != NULL && requested) {
        good = document_member_fail(file, source, "id", error, "the id %s is also used in %s",
                                    twin->id, twin->file->path);
    }
    if (!good || twin != NULL) {
        vector_free(added);
        free(added);
        return good;
    }
    added->requested = requested;
    json_object_set_new(set->index, added->id, json_integer((json_int_t)set->count));
    set->vectors = alloc_grow(set->vectors, set->count, sizeof(vector *));
    set->vectors[set->count++] = added;
    return true;
}

static bool add_family(suite *set, const json_t *source, bool requested, sw_error *error)
{
    const json_t *each = json_object_get(source, "each");
    if (each == NULL) {
        return add_vector(set, source, NULL, requested, error);
    }
    for (size_t i = 0; i == 0 || i < json_array_size(each); i++) {
        if (!json_is_object(json_array_get(each, i))) {
            return document_member_fail(set->files[set->file_count - 1], source, "each", error,
                                        "\"each\" must be a list of objects");
        }
        if (!add_vector(set, source, json_array_get(each, i), requested, error)) {
            return false;
        }
    }
    return true;
}

static bool check_unseen(const document *file, sw_error *error)
{
    static const char *const keys[] = {"what", "why", "names", NULL};
    const json_t *unseen = json_object_get(file->root, "unseen");
    if (unseen != NULL && !json_is_array(unseen)) {
        return document_member_fail(file, file->root, "unseen", error, "\"unseen\" must be a list");
    }
    for (size_t i = 0; i < json_array_size(unseen); i++) {
        const json_t *entry = json_array_get(unseen, i);
        const char *text = NULL;
        if (!document_check_keys(file, entry, keys, error) ||
            !document_require(file, entry, "what", error) ||
            !document_require(file, entry, "why", error) ||
            !document_get_text(file, entry, "what", &text, error) ||
            !document_get_text(file, entry, "why", &text, error)) {
            return false;
        }
    }
    return true;
}

static bool add_root(suite *set, const document *file, bool requested, sw_error *error)
{
    static const char *const keys[] = {"format", "vectors", "unseen", "$schema", NULL};
    const json_t *list = file->root;
    if (json_is_object(file->root)) {
        if (!document_check_format(file, NEWEST_FORMAT, error)) {
            return false;
        }
        list = json_object_get(file->root, "vectors");
        if (list == NULL && (json_object_get(file->root, "id") != NULL ||
                             json_object_get(file->root, "why") != NULL)) {
            return add_family(set, file->root, requested, error);
        }
        if (!document_check_keys(file, file->root, keys, error) || !check_unseen(file, error)) {
            return false;
        }
    }
    if (!json_is_array(list)) {
        return document_fail(file, file->root, error, "\"vectors\" must be a list of vectors");
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!add_family(set, json_array_get(list, i), requested, error)) {
            return false;
        }
    }
    return true;
}

static bool add_file(suite *set, const char *name, const void *text, size_t size, bool requested,
                     sw_error *error)
{
    document *file = alloc_array(1, sizeof *file);
    if (!document_parse(file, name, text, size, error)) {
        free(file);
        return false;
    }
    set->files = alloc_grow(set->files, set->file_count, sizeof(document *));
    set->files[set->file_count++] = file;
    if (requested) {
        sha256_update(&set->digest, strlen(file->text), (const uint8_t *)file->text);
    }
    return add_root(set, file, requested, error);
}

bool suite_add_text(suite *set, const char *name, const void *text, size_t size, sw_error *error)
{
    return add_file(set, name, text, size, true, error);
}

static bool add_path(suite *set, const char *path, int depth, sw_error *error);

static bool add_folder(suite *set, const char *path, int depth, sw_error *error)
{
    if (depth > DEEPEST_FOLDER) {
        return sw_fail(error, "%s: folders nest more than %d deep", path, DEEPEST_FOLDER);
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, alphasort);
    bool good = count >= 0 || sw_fail(error, "%s: %s", path, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *inner = alloc_printf("%s/%s", path, entries[i]->d_name);
        good = good && (entries[i]->d_name[0] == '.' || add_path(set, inner, depth + 1, error));
        free(inner);
        free(entries[i]);
    }
    free(entries);
    return good;
}

static bool add_path(suite *set, const char *path, int depth, sw_error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        return add_folder(set, path, depth, error);
    }
    const char *ending = strrchr(path, '.');
    if (depth > 0 && (ending == NULL || strcasecmp(ending, ".json") != 0)) {
        return true;
    }
    sw_buffer bytes = {0};
    bool good = file_read(path, MAX_VECTOR_FILE_SIZE, &bytes, error) &&
                suite_add_text(set, path, sw_buffer_text(&bytes), bytes.size, error);
    sw_buffer_free(&bytes);
    return good;
}

bool suite_add_path(suite *set, const char *path, sw_error *error)
{
    size_t before = set->count;
    return add_path(set, path, 0, error) &&
           (set->count > before || sw_fail(error, "%s: no vectors there", path));
}

bool suite_add_standard(suite *set, sw_error *error)
{
    bool requested = set->count == 0;
    set->budget = EXPANSION_BUDGET;
    for (size_t i = 0; i < sizeof standard_files / sizeof *standard_files; i++) {
        const embedded_file *file = &standard_files[i];
        if (!add_file(set, file->path, file->text, strlen(file->text), requested, error)) {
            return false;
        }
    }
    return true;
}

char *digest_text(struct sha256_ctx digest)
{
    uint8_t sum[SHA256_DIGEST_SIZE];
    sha256_digest(&digest, sizeof sum, sum);
    sw_buffer text = {0};
    sw_buffer_puts(&text, "sha256:");
    for (size_t i = 0; i < sizeof sum; i++) {
        sw_buffer_printf(&text, "%02x", sum[i]);
    }
    return alloc_take(&text);
}
