/* A scenario's own names: constants that it defines, and per-client values. */
#include "loadgen/scenario/compiler.h"
#include "loadgen/scenario/variables.h"
#include "support/alloc.h"
#include "support/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef bool member_compiler(compiler *self, const json_t *object, const char *name);

static bool compile_members(compiler *self, const json_t *root, const char *key,
                            member_compiler *compile)
{
    json_t *object = json_object_get(root, key);
    if (object != NULL && !json_is_object(object)) {
        return compile_member_fail(self, root, key, "\"%s\" must be an object", key);
    }
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        if (scope_reserves(name) || string_list_has(&self->scenario->data.names, name)) {
            return compile_member_fail(self, object, name, "the name \"%.100s\" is taken", name);
        }
        if (!compile(self, object, name)) {
            return false;
        }
    }
    return true;
}

static bool compile_define(compiler *self, const json_t *object, const char *name)
{
    scenario *script = self->scenario;
    if (script->define_names.count == SCENARIO_MAX_DEFINES) {
        return compile_member_fail(self, object, name, "more than %d names are defined",
                                   SCENARIO_MAX_DEFINES);
    }
    scenario_value value = {0};
    if (!compile_value(self, object, name, json_object_get(object, name), IN_AWAIT, &value)) {
        return false;
    }
    if (value.expression != NULL) {
        free(value.expression);
        return compile_member_fail(self, object, name, "\"%s\" must be a constant", name);
    }
    script->define_values[script->define_names.count] = value.constant;
    string_list_add(&script->define_names, name);
    return true;
}

static bool compile_column(compiler *self, const json_t *object, const char *name)
{
    if (!compile_list(self, object, name, 1, SCENARIO_MAX_SIZE)) {
        return false;
    }
    sw_error cause;
    string_list *cells = value_table_add_column(&self->scenario->data, name, &cause);
    if (cells == NULL) {
        return compile_member_fail(self, object, name, "%s", cause.message);
    }
    const json_t *list = json_object_get(object, name);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        int64_t number = 0;
        if (document_read_whole(item, &number)) {
            string_list_take(cells, alloc_printf("%" PRId64, number));
        } else if (json_is_string(item) && json_string_length(item) <= VALUE_TABLE_MAX_CELL_SIZE) {
            string_list_add(cells, json_string_value(item));
        } else {
            return compile_member_fail(self, object, name,
                                       "value %zu must be a whole number, or text of up to %d "
                                       "bytes",
                                       i + 1, VALUE_TABLE_MAX_CELL_SIZE);
        }
    }
    return true;
}

static char *path_beside(const char *neighbour, const char *name)
{
    const char *slash = strrchr(neighbour, '/');
    if (name[0] == '/' || slash == NULL) {
        return alloc_text(name);
    }
    return alloc_printf("%.*s/%s", (int)(slash - neighbour), neighbour, name);
}

static bool compile_csv(compiler *self, const json_t *root)
{
    const char *name = NULL;
    if (!document_get_text(self->doc, root, "csv", &name, self->error)) {
        return false;
    }
    if (name == NULL) {
        return true;
    }
    char *path = path_beside(self->doc->path, name);
    sw_buffer text = {0};
    sw_error cause;
    bool valid =
        file_read_text(path, VALUE_TABLE_MAX_FILE_SIZE, &text, &cause)
            ? value_table_read_csv(&self->scenario->data, path, sw_buffer_text(&text), self->error)
            : compile_member_fail(self, root, "csv", "%s", cause.message);
    sw_buffer_free(&text);
    free(path);
    return valid;
}

bool compile_data(compiler *self, const json_t *root)
{
    return compile_csv(self, root) && compile_members(self, root, "values", compile_column) &&
           compile_members(self, root, "define", compile_define);
}
