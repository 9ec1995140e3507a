#include "conformance/script/sequence.h"

#include "conformance/script/code.h"
#include "conformance/script/content.h"
#include "conformance/script/rule.h"
#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    scope *names;
    bool check;
    sequence *out;
} reader;

void sequence_free(sequence *self)
{
    free(self->items);
    *self = (sequence){0};
}

void sequence_add(sequence *self, element item)
{
    self->items = alloc_grow(self->items, self->count, sizeof *self->items);
    self->items[self->count++] = item;
}

uint8_t sequence_width(scope *names, const json_t *object)
{
    uint32_t bits = scope_get_number(names, object, "width", 32);
    if (bits != 8 && bits != 16 && bits != 32) {
        scope_fail(names, object, "\"width\" must be 8, 16 or 32");
        return 4;
    }
    return (uint8_t)(bits / 8);
}

static void read_value(const reader *job, const json_t *value);

static void add_packed(const reader *job, const json_t *where, const sw_buffer *bytes, size_t width)
{
    if (bytes->size % width != 0) {
        scope_fail(job->names, where, "%zu bytes are not whole elements", bytes->size);
    }
    scope_spend(job->names, where, bytes->size / width);
    sw_order order = job->names->shop->target->features.order;
    for (size_t at = 0; at < bytes->size && !job->names->stopped; at += width) {
        sequence_add(job->out, (element){sw_wire_get(bytes->data + at, width, order), NULL});
    }
}

static void read_repeat(const reader *job, const json_t *value)
{
    size_t first = job->out->count;
    read_value(job, json_object_get(value, "repeat"));
    uint64_t length = job->out->count - first;
    uint64_t total = length * scope_need_number(job->names, value, "count");
    if (!scope_spend(job->names, value, total) || total == 0) {
        job->out->count = first;
        return;
    }
    for (size_t i = 0; i < total - length; i++) {
        sequence_add(job->out, job->out->items[first + i]);
    }
}

static void read_ramp(const reader *job, const json_t *value)
{
    uint32_t first = scope_need_number(job->names, value, "from");
    uint32_t step = scope_get_number(job->names, value, "step", 1);
    uint32_t count = scope_need_number(job->names, value, "count");
    scope_spend(job->names, value, count);
    for (uint32_t i = 0; i < count && !job->names->stopped; i++) {
        sequence_add(job->out, (element){first + i * step, NULL});
    }
}

static void read_assembly(const reader *job, const json_t *value)
{
    sw_program program;
    uint32_t origin = scope_get_number(job->names, value, "origin", 0);
    if (code_assemble(job->names, json_object_get(value, "asm"), origin, false, &program)) {
        for (size_t i = 0; i < program.count; i++) {
            sequence_add(job->out, (element){program.words[i], NULL});
        }
        sw_program_free(&program);
    }
}

static void read_bytes_of(const reader *job, const json_t *value)
{
    size_t width = sequence_width(job->names, value);
    sequence elements = {0};
    sw_buffer bytes = {0};
    sequence_read(job->names, json_object_get(value, "bytes_of"), &elements);
    for (size_t i = 0; i < elements.count; i++) {
        sw_wire_append(&bytes, width, job->names->shop->target->features.order,
                       elements.items[i].value);
    }
    add_packed(job, value, &bytes, 1);
    sw_buffer_free(&bytes);
    sequence_free(&elements);
}

static void read_packed(const reader *job, const json_t *value)
{
    sw_buffer bytes = {0};
    sequence_read_bytes(job->names, json_object_get(value, "packed"), &bytes);
    add_packed(job, value, &bytes, sequence_width(job->names, value));
    sw_buffer_free(&bytes);
}

static void read_object(const reader *job, const json_t *value)
{
    static const struct {
        const char *keys[4];
        void (*read)(const reader *job, const json_t *value);
    } forms[] = {
        {{"repeat", "count"}, read_repeat}, {{"from", "step", "count"}, read_ramp},
        {{"asm", "origin"}, read_assembly}, {{"bytes_of", "width"}, read_bytes_of},
        {{"packed", "width"}, read_packed},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        if (json_object_get(value, forms[i].keys[0]) != NULL) {
            if (scope_check_keys(job->names, value, forms[i].keys)) {
                forms[i].read(job, value);
            }
            return;
        }
    }
    sw_buffer bytes = {0};
    if (content_make(job->names, value, &bytes)) {
        add_packed(job, value, &bytes, 1);
    } else {
        static const char *const keys[] = {"repeat",     "from",    "asm",   "bytes_of", "packed",
                                           CONTENT_KEYS, RULE_KEYS, "count", NULL};
        scope_check_keys(job->names, value, keys);
        scope_fail(job->names, value, "this is no sequence");
    }
    sw_buffer_free(&bytes);
}

static void read_value(const reader *job, const json_t *value)
{
    if (value == NULL || !scope_spend(job->names, value, 1)) {
        return;
    }
    if (is_rule(value) && !job->check) {
        scope_fail(job->names, value, "only a check can leave a value open");
    } else if (is_rule(value)) {
        rule_rehearse(job->names, value);
        sequence_add(job->out, (element){0, value});
    } else if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            read_value(job, json_array_get(value, i));
        }
    } else if (json_is_object(value)) {
        read_object(job, value);
    } else {
        sequence_add(job->out, (element){scope_number(job->names, value), NULL});
    }
}

void sequence_read(scope *names, const json_t *value, sequence *out)
{
    read_value(&(reader){names, false, out}, value);
}

void sequence_read_check(scope *names, const json_t *value, sequence *out)
{
    read_value(&(reader){names, true, out}, value);
}

void sequence_read_bytes(scope *names, const json_t *value, sw_buffer *out)
{
    sequence elements = {0};
    sequence_read(names, value, &elements);
    for (size_t i = 0; i < elements.count; i++) {
        sw_wire_append(out, 1, SW_BIG_ENDIAN, elements.items[i].value);
    }
    sequence_free(&elements);
}
