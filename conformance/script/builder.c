#include "conformance/script/builder.h"

#include "support/alloc.h"

#include <stdlib.h>

/* A header, and padding to a whole block. */
enum { CRYPT_OVERHEAD = SW_HEADER_SIZE + 7 };

void builder_begin(builder *self, segment_role role)
{
    script *whole = self->script;
    self->segment = alloc_array(1, sizeof *self->segment);
    self->segment->role = role;
    self->segment->names = self->names;
    self->segment->step = self->step;
    self->out = &self->segment->packets;
    whole->segments = alloc_grow(whole->segments, whole->count, sizeof(segment *));
    whole->segments[whole->count++] = self->segment;
    scope_spend(self->names, NULL, sizeof(segment) / sizeof(element));
}

static void free_events(event_list *events)
{
    for (size_t i = 0; i < events->count; i++) {
        sequence_free(&events->items[i].arguments);
    }
    free(events->items);
}

void segment_free(segment *self)
{
    sw_buffer_free(&self->packets);
    sw_buffer_free(&self->how.key);
    sw_buffer_free(&self->how.after);
    free_events(&self->wanted.events);
    free_events(&self->wanted.results);
    sequence_free(&self->wanted.no_events);
    sequence_free(&self->wanted.payload);
    free(self->wanted.watched);
    free(self->wanted.silent);
    free(self->checks);
    free(self);
}

size_t builder_packet_limit(const builder *self)
{
    size_t limit = self->target->packet_limit;
    return self->encrypted && limit > 2 * (size_t)CRYPT_OVERHEAD ? limit - CRYPT_OVERHEAD : limit;
}

void emit_end(builder *self, size_t start)
{
    size_t size = self->out->size - start;
    if (size > builder_packet_limit(self)) {
        scope_skip(self->names, "it needs packets of %zu bytes", size);
    }
    sw_packet_end(self->out, start);
}

void emit_packet(builder *self, sw_name cmd, uint32_t param, const uint32_t *words, size_t count)
{
    size_t start = sw_packet_begin(self->out, self->target->constants->value[cmd], param);
    for (size_t i = 0; i < count; i++) {
        sw_wire_append(self->out, 4, self->target->features.order, words[i]);
    }
    emit_end(self, start);
}

void emit_call(builder *self, sw_name native, const uint32_t *arguments, size_t count)
{
    uint32_t words[1 + SW_MAX_CALL_ARGUMENTS] = {builder_native(self, native)};
    for (size_t i = 0; i < count; i++) {
        words[1 + i] = arguments[i];
    }
    emit_packet(self, SW_CMD_CALL, 0, words, 1 + count);
}

static bool holds_still(const builder *self, place at)
{
    switch (place_io_register(at, self->target->constants)) {
    case SW_IO_APPID:
    case SW_IO_SERVERIP:
    case SW_IO_SERVERPORT:
    case SW_IO_MAXCYCLES:
    case SW_IO_DISPLAYMODE:
    case SW_IO_CLIPX0:
    case SW_IO_CLIPY0:
    case SW_IO_CLIPX1:
    case SW_IO_CLIPY1:
    case SW_IO_SRAM:
    case SW_IO_EXCP_EX:
    case SW_IO_XDIVIDER:
    case SW_IO_YDIVIDER:
        return true;
    default:
        return at.memory != SW_IO_MEM && at.memory != SW_RESOURCE_MEM && !place_is_scratch(at);
    }
}

void builder_note(builder *self, place at, element value)
{
    uint32_t mask = UINT32_MAX >> (32 - 8 * model_width(&self->state, at));
    at = model_resolve(&self->state, at);
    if (place_equals(at, builder_vector(self, SW_VEC_NETSTATE))) {
        self->left.netstate_entry = true;
    }
    if (holds_still(self, at)) {
        *model_cell(&self->state, at) = (cell){value.value & mask, value.rule == NULL, true, false};
    }
}

static void check_program_room(builder *self, place at, size_t count)
{
    at = model_resolve(&self->state, at);
    if (at.memory != SW_PROGRAM_MEM || count == 0) {
        return;
    }
    if (!self->target->has_eu) {
        scope_skip(self->names, "the client has no execution unit");
    } else if (at.offset + (uint64_t)count > self->target->program_words) {
        scope_skip(self->names, "it needs more program memory than the client's %u words",
                   self->target->program_words);
    }
}

void emit_write(builder *self, place at, const element *values, size_t count)
{
    const sw_constants *constants = self->target->constants;
    sw_order order = self->target->features.order;
    size_t width = model_width(&self->state, at);
    size_t most = (builder_packet_limit(self) - DATA_HEADER_SIZE) / width;
    check_program_room(self, at, count);
    scope_spend(self->names, NULL, count);
    for (size_t done = 0; done < count && !self->names->stopped;) {
        size_t start =
            sw_packet_begin(self->out, constants->value[SW_CMD_DATA], constants->value[at.memory]);
        sw_wire_append(self->out, 4, order, place_plus(at, done).offset);
        for (size_t end = count - done > most ? done + most : count; done < end; done++) {
            sw_wire_append(self->out, width, order, values[done].value);
            builder_note(self, place_plus(at, done), values[done]);
        }
        emit_end(self, start);
    }
}

void emit_word(builder *self, place at, uint32_t value)
{
    emit_write(self, at, &(element){value, NULL}, 1);
}

void emit_map(builder *self, uint8_t bank, sw_name memory, uint8_t width, uint32_t size)
{
    const uint32_t *value = self->target->constants->value;
    sw_name bits = width == 1 ? SW_MEM_8BIT : width == 2 ? SW_MEM_16BIT : SW_MEM_32BIT;
    emit_call(self, SW_CALL_MAP_MEM, (uint32_t[]){bank, size, value[memory] | value[bits]}, 3);
    model_map(&self->state, bank, memory, width);
}

void emit_views(builder *self)
{
    if (self->views_mapped) {
        return;
    }
    emit_map(self, REGISTER_BANK, SW_REGISTER_MEM, 4, SW_REGISTER_COUNT);
    emit_map(self, VECTOR_BANK, SW_VECTOR_MEM, 4, SW_VECTOR_COUNT);
    if (self->target->has_eu) {
        emit_map(self, PROGRAM_BANK, SW_PROGRAM_MEM, 4, self->target->program_words);
    }
    self->views_mapped = true;
}

void emit_clear_exception(builder *self)
{
    emit_word(self, builder_io(self, SW_IO_EXCP_EX), 0);
}

place builder_io(const builder *self, sw_name name)
{
    return (place){SW_IO_MEM, self->target->constants->value[name]};
}

place builder_vector(const builder *self, sw_name event)
{
    return (place){SW_VECTOR_MEM, self->target->constants->value[event]};
}

uint32_t builder_native(const builder *self, sw_name native)
{
    return SW_NATIVE_BIT | self->target->constants->value[native];
}
