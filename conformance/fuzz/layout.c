#include "conformance/fuzz/layout.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, INDENT = 2 };

static void write_value(json_t *value, int depth, bool spread, sw_buffer *out);

static size_t column_of(const sw_buffer *out)
{
    const char *text = sw_buffer_text(out);
    const char *end = memrchr(text, '\n', out->size);
    return end != NULL ? out->size - (size_t)(end + 1 - text) : out->size;
}

static void write_members(json_t *object, int depth, sw_buffer *out)
{
    const char *separator = "{";
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (object, key, member) {
        sw_buffer_printf(out, "%s\n%*s\"%s\": ", separator, INDENT * (depth + 1), "", key);
        write_value(member, depth + 1, strcmp(key, "code") == 0 && json_array_size(member) > 1,
                    out);
        separator = ",";
    }
    sw_buffer_printf(out, "\n%*s}", INDENT * depth, "");
}

static void write_items(json_t *array, int depth, sw_buffer *out)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        sw_buffer_printf(out, "%s\n%*s", i > 0 ? "," : "[", INDENT * (depth + 1), "");
        write_value(json_array_get(array, i), depth + 1, false, out);
    }
    sw_buffer_printf(out, "\n%*s]", INDENT * depth, "");
}

static void write_value(json_t *value, int depth, bool spread, sw_buffer *out)
{
    char *whole = alloc_check(json_dumps(value, JSON_ENCODE_ANY));
    spread = spread || column_of(out) + strlen(whole) >= LINE_WIDTH;
    if (spread && json_object_size(value) > 0) {
        write_members(value, depth, out);
    } else if (spread && json_array_size(value) > 0) {
        write_items(value, depth, out);
    } else {
        sw_buffer_puts(out, whole);
    }
    free(whole);
}

char *layout_json(json_t *root)
{
    sw_buffer text = {0};
    write_value(root, 0, true, &text);
    sw_buffer_puts(&text, "\n");
    return alloc_take(&text);
}
