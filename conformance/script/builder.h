/* Writes a script's packets, and keeps the model in step with them. */
#ifndef CONFORMANCE_SCRIPT_BUILDER_H
#define CONFORMANCE_SCRIPT_BUILDER_H

#include "conformance/script/script.h"

enum { DATA_HEADER_SIZE = SW_HEADER_SIZE + 4 };

/* What one case has done that outlasts it, and must be undone. */
typedef struct {
    range *watched; /* at any time */
    size_t watched_count;
    bool other_app;
    bool netstate_entry;
    bool render_target;
    bool hidden; /* anything else that the model does not hold */
} traces;

typedef struct {
    script *script;
    const target *target;
    const liberties *allowed;
    scope *names;
    model state;
    segment *segment;
    sw_buffer *out;
    size_t step;
    uint32_t app_ids[2][SW_APPID_WORDS];
    bool views_mapped;
    bool encrypted;
    traces left;
} builder;

/* Starts a segment, which becomes `segment`, with its packets as `out`. */
void builder_begin(builder *self, segment_role role);
void segment_free(segment *self);

/* The most that one packet may take, header and all. */
size_t builder_packet_limit(const builder *self);

/* Each skips the case if the packet is too large for the client. */
void emit_end(builder *self, size_t start);
void emit_packet(builder *self, sw_name cmd, uint32_t param, const uint32_t *words, size_t count);
void emit_call(builder *self, sw_name native, const uint32_t *arguments, size_t count);

/* Writes elements, in as many packets as it takes. */
void emit_write(builder *self, place at, const element *values, size_t count);
void emit_word(builder *self, place at, uint32_t value);

/* `width` is in bytes. */
void emit_map(builder *self, uint8_t bank, sw_name memory, uint8_t width, uint32_t size);

/* Maps the banks through which registers, vectors and the program are read, unless they are. */
void emit_views(builder *self);
void emit_clear_exception(builder *self);

/* Notes a value for later checks, unless the place changes by itself. */
void builder_note(builder *self, place at, element value);

place builder_io(const builder *self, sw_name name);
place builder_vector(const builder *self, sw_name event);
uint32_t builder_native(const builder *self, sw_name native);

#endif
