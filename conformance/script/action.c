#include "conformance/script/action.h"

#include "conformance/script/known_state.h"
#include "conformance/script/layout.h"
#include "conformance/script/wrapper.h"
#include "support/alloc.h"
#include "support/clock.h"
#include "support/random.h"

#include <stdlib.h>

#define LONGEST_PAUSE (60 * SECOND)

bool step_lists_scratch(builder *self, const step *source)
{
    const json_t *lists[] = {source->first_given, json_object_get(source->keys, "given"),
                             json_object_get(source->keys, "expect")};
    for (size_t i = 0; i < sizeof lists / sizeof(json_t *); i++) {
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach ((json_t *)lists[i], key, value) {
            if (place_is_scratch(scope_place(self->names, key, value))) {
                return true;
            }
        }
    }
    return false;
}

place step_locate(builder *self, const step *source, place at, const json_t *where)
{
    if (at.memory == SW_REGISTER_MEM && at.offset >= SW_REGISTER_COUNT) {
        scope_fail(self->names, where, "this runs past r255");
    }
    if (!source->wrapped || at.memory != SW_REGISTER_MEM) {
        return at;
    }
    if (at.offset - SHADOW_REGISTERS < SW_SCRATCH_REGISTERS) {
        scope_fail(self->names, where, "r%d to r%d are the harness's where r0 to r15 are listed",
                   SHADOW_REGISTERS, SHADOW_REGISTERS + SW_SCRATCH_REGISTERS - 1);
    }
    return place_is_scratch(at) ? place_plus(at, SHADOW_REGISTERS) : at;
}

static void write_given(builder *self, const step *source, const json_t *given)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)given, key, value) {
        place at = scope_place(self->names, key, value);
        sequence values = {0};
        sequence_read(self->names, value, &values);
        scope_constant(self->names, at.memory);
        for (size_t first = 0, end = 0; first < values.count && !self->names->stopped;
             first = end) {
            place start = step_locate(self, source, place_plus(at, first), value);
            while (end < values.count &&
                   place_equals(step_locate(self, source, place_plus(at, end), value),
                                place_plus(start, end - first))) {
                end++;
            }
            emit_write(self, start, values.items + first, end - first);
        }
        sequence_free(&values);
    }
}

static void write_words(builder *self, sw_name cmd, uint32_t param, const sequence *words)
{
    size_t start = sw_packet_begin(self->out, scope_constant(self->names, cmd), param);
    for (size_t i = 0; i < words->count; i++) {
        sw_wire_append(self->out, 4, self->target->features.order, words->items[i].value);
    }
    emit_end(self, start);
}

/* Leaves the reference and the arguments in `words`. */
static void write_call_packet(builder *self, const step *source, uint32_t reference,
                              sequence *words)
{
    sequence_add(words, (element){reference, NULL});
    sequence_read(self->names, json_object_get(source->keys, "args"), words);
    if (words->count > 1 + SW_MAX_CALL_ARGUMENTS) {
        scope_fail(self->names, source->keys, "a call takes %d arguments at most; use \"send\"",
                   SW_MAX_CALL_ARGUMENTS);
    }
    write_words(self, SW_CMD_CALL, 0, words);
}

static void write_run(builder *self, const step *source, const json_t *value)
{
    uint32_t address = json_is_true(value) ? CODE_ORIGIN : scope_number(self->names, value);
    sequence words = {0};
    write_call_packet(self, source, source->wrapped ? wrapper_write(self, address) : address,
                      &words);
    sequence_free(&words);
}

static void note_mapping(builder *self, uint32_t bank, uint32_t type)
{
    const sw_constants *constants = self->target->constants;
    const struct {
        uint32_t flag;
        uint8_t width;
    } widths[] = {{constants->value[SW_MEM_8BIT], 1},
                  {constants->value[SW_MEM_16BIT], 2},
                  {constants->value[SW_MEM_32BIT], 4},
                  {0, 4}};
    for (sw_name memory = SW_DATA_MEM; memory <= SW_REGISTER_MEM; memory++) {
        for (size_t i = 0; i < sizeof widths / sizeof *widths && bank < SW_BANK_COUNT; i++) {
            if ((constants->value[memory] | widths[i].flag) == type) {
                model_map(&self->state, (uint8_t)bank, memory, widths[i].width);
                return;
            }
        }
    }
}

static void write_call(builder *self, const step *source, const json_t *value)
{
    uint32_t reference = SW_NATIVE_BIT | scope_number(self->names, value);
    sequence words = {0};
    write_call_packet(self, source, reference, &words);
    if (reference == builder_native(self, SW_CALL_MAP_MEM) && words.count > 3 &&
        json_object_get(source->keys, "raises") == NULL) {
        note_mapping(self, words.items[1].value, words.items[3].value);
    }
    sequence_free(&words);
}

static void write_event(builder *self, const step *source, const json_t *value)
{
    sequence words = {0};
    sequence_read(self->names, json_object_get(source->keys, "args"), &words);
    write_words(self, SW_CMD_EVENT, scope_number(self->names, value), &words);
    sequence_free(&words);
}

static range write_sendback(builder *self, sw_name change, const json_t *value)
{
    sequence words = {0};
    sequence_read(self->names, value, &words);
    range watched = {0, 0};
    if (words.count == 2) {
        watched = (range){words.items[0].value, words.items[1].value};
    } else {
        scope_fail(self->names, value, "a range is an address and a length");
    }
    write_words(self, SW_CMD_SENDBACK, scope_constant(self->names, change), &words);
    sequence_free(&words);
    return watched;
}

static void write_watch(builder *self, const step *source, const json_t *value)
{
    (void)source;
    traces *left = &self->left;
    left->watched = alloc_grow(left->watched, left->watched_count, sizeof *left->watched);
    left->watched[left->watched_count++] = write_sendback(self, SW_MATTR_SENDBACK_ADD, value);
}

static void write_unwatch(builder *self, const step *source, const json_t *value)
{
    (void)source;
    write_sendback(self, SW_MATTR_SENDBACK_REMOVE, value);
}

static void write_raw(builder *self, const step *source, const json_t *value)
{
    static const char *const keys[] = {"cmd", "param", "words", "bytes", "size", NULL};
    scope *names = self->names;
    value = scope_get_list(names, source->keys, "send");
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *packet = json_array_get(value, i);
        scope_check_keys(names, packet, keys);
        uint32_t cmd = scope_need_number(names, packet, "cmd");
        size_t start = sw_packet_begin(self->out, cmd, scope_get_number(names, packet, "param", 0));
        sequence words = {0};
        sequence_read(names, json_object_get(packet, "words"), &words);
        for (size_t k = 0; k < words.count; k++) {
            sw_wire_append(self->out, 4, self->target->features.order, words.items[k].value);
        }
        sequence_free(&words);
        sequence_read_bytes(names, json_object_get(packet, "bytes"), self->out);
        emit_end(self, start);
        uint32_t size =
            scope_get_number(names, packet, "size", (uint32_t)(self->out->size - start));
        if (!names->stopped && self->out->size > start) {
            sw_wire_put(self->out->data + start + 2, 2, SW_BIG_ENDIAN, size);
        }
    }
}

static void write_frames(builder *self, const step *source, const json_t *value)
{
    enum { MOST_FRAMES = 1800 };
    segment *part = self->segment;
    part->wanted.frames = scope_number(self->names, value);
    part->wanted.wait = true;
    if (part->wanted.frames < 1 || part->wanted.frames > MOST_FRAMES) {
        scope_fail(self->names, source->keys, "\"frames\" takes 1 to %d", MOST_FRAMES);
    }
    place entry = builder_vector(self, SW_VEC_VBLANK);
    const cell *bound = model_cell(&self->state, entry);
    uint32_t before = bound->known ? bound->value : builder_native(self, SW_CALL_NOOP);
    scope_constant(self->names, SW_VEC_VBLANK);
    emit_word(self, entry, SW_NATIVE_BIT | scope_implied_constant(self->names, SW_CALL_SEND_EVENT));
    self->out = &part->how.after;
    emit_word(self, entry, before);
    self->out = &part->packets;
}

static void write_pause(builder *self, const step *source, const json_t *value)
{
    const char *text = scope_get_text(self->names, source->keys, "pause");
    uint64_t *pause = &self->segment->how.pause;
    sw_error error = {"a pause takes 60s at most"};
    if (text != NULL && (!duration_parse(text, pause, &error) || *pause > LONGEST_PAUSE)) {
        scope_fail(self->names, value, "%s", error.message);
    }
}

static void write_app(builder *self, const step *source, const json_t *value)
{
    static const char *const choices[] = {"own", "other", NULL};
    (void)source;
    size_t which = scope_choose(self->names, value, json_string_value(value), choices);
    scope_constant(self->names, SW_IO_APPID);
    self->left.other_app = true;
    known_state_write_app_id(self, which);
}

static void write_disconnect(builder *self, const step *source, const json_t *value)
{
    (void)value;
    self->segment->how.disconnect = scope_get_flag(self->names, source->keys, "disconnect");
}

static void write_restore(builder *self, const step *source, const json_t *value)
{
    (void)value;
    if (scope_get_flag(self->names, source->keys, "restore")) {
        layout_write(self, true);
    }
}

static void repeat_action(builder *self, const step *source, size_t start)
{
    uint32_t times = scope_get_number(self->names, source->keys, "repeat", 1);
    size_t size = self->out->size - start;
    if (times == 0) {
        scope_fail(self->names, source->keys, "\"repeat\" takes 1 or more");
    }
    if (size > 0 && scope_spend(self->names, source->keys, (uint64_t)times * size / 4)) {
        sw_buffer once = {0};
        sw_buffer_append(&once, self->out->data + start, size);
        for (uint32_t i = 1; i < times; i++) {
            sw_buffer_append(self->out, once.data, once.size);
        }
        sw_buffer_free(&once);
    }
}

void action_write(builder *self, const step *source)
{
    static const struct {
        const char *key;
        void (*write)(builder *self, const step *source, const json_t *value);
        bool modelled; /* it leaves no state but what the vector lists */
    } actions[] = {
        {"run", write_run, true},          {"call", write_call, true},
        {"event", write_event, true},      {"watch", write_watch, false},
        {"unwatch", write_unwatch, false}, {"send", write_raw, false},
        {"frames", write_frames, false},   {"pause", write_pause, false},
        {"app", write_app, false},         {"disconnect", write_disconnect, false},
        {"restore", write_restore, false},
    };
    if (source->wrapped) {
        wrapper_fill_shadows(self);
    }
    write_given(self, source, source->first_given);
    write_given(self, source, scope_get_object(self->names, source->keys, "given"));
    self->segment->how.action_start = self->out->size;
    const char *taken = NULL;
    for (size_t i = 0; i < sizeof actions / sizeof *actions && !self->names->stopped; i++) {
        const json_t *value = json_object_get(source->keys, actions[i].key);
        if (value != NULL && taken != NULL) {
            scope_fail(self->names, source->keys, "a step takes one action, not \"%s\" and \"%s\"",
                       taken, actions[i].key);
        } else if (value != NULL) {
            taken = actions[i].key;
            self->left.hidden = self->left.hidden || !actions[i].modelled;
            actions[i].write(self, source, value);
        }
    }
    if (taken == NULL && source->runs_by_default) {
        write_run(self, source, json_true());
    }
    repeat_action(self, source, self->segment->how.action_start);
}

void action_write_package(scope *names, const json_t *steps, sw_buffer *out)
{
    static const char *const keys[] = {"note",  "given",   "run",  "call",   "event", "args",
                                       "watch", "unwatch", "send", "repeat", NULL};
    /* A package is made before the case is, so it has a model and a segment of its own. */
    builder packer = {.target = names->shop->target, .names = names, .out = out};
    packer.segment = alloc_array(1, sizeof *packer.segment);
    model_init(&packer.state);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        if (scope_check_keys(names, json_array_get(steps, i), keys)) {
            action_write(&packer, &(step){.keys = json_array_get(steps, i)});
        }
    }
    uint64_t nonce = random_next(&names->shop->random);
    emit_call(&packer, SW_CALL_NOOP, (uint32_t[]){(uint32_t)nonce, (uint32_t)(nonce >> 32)}, 2);
    segment_free(packer.segment);
    model_free(&packer.state);
    free(packer.left.watched);
}
