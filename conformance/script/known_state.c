#include "conformance/script/known_state.h"

uint32_t known_pattern(place at)
{
    uint32_t mixed = (at.offset + 1) * 0x9E3779B1U + (uint32_t)at.memory * 0x85EBCA6BU;
    mixed ^= mixed >> 15;
    return (uint8_t)mixed == 0 ? mixed | 1 : mixed;
}

static bool already_holds(const builder *self, place at, uint32_t value)
{
    const cell *held = model_find(&self->state, at);
    return held != NULL && held->known && held->value == value;
}

/* Writes each run of elements that the model does not hold. One with a rule is left alone. */
static void write_changes(builder *self, place at, const element *values, size_t count)
{
    for (size_t first = 0; first < count; first++) {
        size_t end = first;
        while (end < count && values[end].rule == NULL &&
               !already_holds(self, place_plus(at, end), values[end].value)) {
            end++;
        }
        emit_write(self, place_plus(at, first), values + first, end - first);
        first = end;
    }
}

static void write_pattern(builder *self, place at, size_t count)
{
    element values[SW_REGISTER_COUNT];
    for (size_t i = 0; i < count; i++) {
        values[i] = (element){known_pattern(place_plus(at, i)), NULL};
    }
    write_changes(self, at, values, count);
}

static void write_io(builder *self, sw_name name, uint32_t value)
{
    write_changes(self, builder_io(self, name), &(element){value, NULL}, 1);
}

void known_state_write_app_id(builder *self, size_t which)
{
    element values[SW_APPID_WORDS];
    for (size_t i = 0; i < SW_APPID_WORDS; i++) {
        values[i] = (element){self->app_ids[which][i], NULL};
    }
    emit_write(self, builder_io(self, SW_IO_APPID), values, SW_APPID_WORDS);
}

static uint32_t known_event_entry(const builder *self, sw_name event)
{
    bool reported = event == SW_VEC_RESULT || event == SW_VEC_EXCEPTION;
    return builder_native(self, reported ? SW_CALL_SEND_EVENT : SW_CALL_NOOP);
}

static void write_vectors(builder *self)
{
    element table[SW_VECTOR_COUNT];
    for (size_t i = 0; i < SW_VECTOR_COUNT; i++) {
        table[i] = (element){builder_native(self, SW_CALL_NOOP), NULL};
    }
    for (sw_name native = SW_CALL_NOOP; native <= SW_CALL_DO_MULTICALL; native++) {
        table[self->target->slots[native - SW_CALL_NOOP]].value = builder_native(self, native);
    }
    for (sw_name event = SW_VEC_VBLANK; event <= SW_VEC_NETSTATE; event++) {
        table[builder_vector(self, event).offset].value = known_event_entry(self, event);
    }
    /* A write to this one may count as overriding it, and stop the reset on a reconnect. */
    table[builder_vector(self, SW_VEC_NETSTATE).offset].rule = json_null();
    write_changes(self, (place){SW_VECTOR_MEM, 0}, table, SW_VECTOR_COUNT);
}

void known_state_reset(builder *self)
{
    const uint32_t *value = self->target->constants->value;
    model_free(&self->state);
    emit_call(self, SW_CALL_RESET,
              (uint32_t[]){value[SW_RES_DELETE_MEMORY] | value[SW_RES_CLEAR_LOADED_RESOURCES]}, 1);
    self->views_mapped = false;
}

void known_state_write(builder *self)
{
    const sw_features *features = &self->target->features;
    write_io(self, SW_IO_EXCP_EX, 0);
    if (self->target->has_eu) {
        element returns[CODE_ORIGIN];
        for (size_t i = 0; i < CODE_ORIGIN; i++) {
            returns[i] = (element){self->target->constants->value[SW_OP_RET] << 24, NULL};
        }
        write_changes(self, (place){SW_PROGRAM_MEM, 0}, returns, CODE_ORIGIN);
        write_io(self, SW_IO_MAXCYCLES, CYCLE_LIMIT);
    }
    write_vectors(self);
    write_pattern(self, (place){SW_REGISTER_MEM, SW_SCRATCH_REGISTERS},
                  SW_REGISTER_COUNT - SW_SCRATCH_REGISTERS);
    write_pattern(self, (place){SW_DATA_MEM, 0}, SW_ZERO_PAGE_WORDS);
    write_pattern(self, builder_io(self, SW_IO_SRAM), SW_SRAM_WORDS);
    known_state_write_app_id(self, 0);
    write_io(self, SW_IO_SERVERIP, 0);
    write_io(self, SW_IO_SERVERPORT, 0);
    if (sw_features_has(features, SW_FV_HAS_SCREEN)) {
        write_io(self, SW_IO_DISPLAYMODE, 0);
        write_io(self, SW_IO_CLIPX0, 0);
        write_io(self, SW_IO_CLIPY0, 0);
        write_io(self, SW_IO_CLIPX1, sw_features_get(features, SW_FV_SCREEN_WIDTH));
        write_io(self, SW_IO_CLIPY1, sw_features_get(features, SW_FV_SCREEN_HEIGHT));
    }
    write_io(self, SW_IO_XDIVIDER, 1);
    write_io(self, SW_IO_YDIVIDER, 1);
    emit_views(self);
}

/* Unbinds whatever could run code, or raise, while the next case is being set up. */
static void quieten_events(builder *self)
{
    for (sw_name event = SW_VEC_VBLANK; event < SW_VEC_NETSTATE; event++) {
        element entry = {known_event_entry(self, event), NULL};
        if (self->left.hidden || !already_holds(self, builder_vector(self, event), entry.value)) {
            emit_write(self, builder_vector(self, event), &entry, 1);
        }
    }
    if (self->left.netstate_entry) {
        emit_word(self, builder_vector(self, SW_VEC_NETSTATE), self->target->netstate_entry);
    }
    emit_clear_exception(self);
}

static void remove_resources(builder *self, const blob *key)
{
    enum { KEY_OFFSET = 1 };
    sequence bytes = {0};
    for (size_t i = 0; i < key->bytes.size; i++) {
        sequence_add(&bytes, (element){key->bytes.data[i], NULL});
    }
    uint32_t address = bank_address(BLOB_BANK) + KEY_OFFSET;
    emit_write(self, (place){SW_DATA_MEM, address}, bytes.items, bytes.count);
    emit_call(
        self, SW_CALL_REMOVE_RESOURCES,
        (uint32_t[]){key->role == BLOB_HASH ? address : 0, key->role == BLOB_NAME ? address : 0, 0},
        3);
    emit_clear_exception(self);
    sequence_free(&bytes);
}

static void remove_all_made(builder *self)
{
    enum { ROOM_FOR_A_KEY = 32 };
    const scope *names = self->names;
    for (size_t app = 0; app <= self->left.other_app; app++) {
        bool prepared = false;
        for (size_t i = 0; i < names->blob_count; i++) {
            if (names->blobs[i].role == BLOB_CONTENT) {
                continue;
            }
            if (!prepared) {
                known_state_write_app_id(self, app);
                emit_map(self, BLOB_BANK, SW_DATA_MEM, 1, ROOM_FOR_A_KEY);
                prepared = true;
            }
            remove_resources(self, &names->blobs[i]);
        }
    }
}

void known_state_tidy(builder *self)
{
    const uint32_t *value = self->target->constants->value;
    builder_begin(self, ROLE_CLEANUP);
    if (self->names->shop->vector->setup != SETUP_KNOWN && !self->left.hidden) {
        return;
    }
    quieten_events(self);
    for (size_t i = 0; i < self->left.watched_count; i++) {
        range watched = self->left.watched[i];
        emit_packet(self, SW_CMD_SENDBACK, value[SW_MATTR_SENDBACK_REMOVE],
                    (uint32_t[]){watched.first, watched.count}, 2);
        emit_clear_exception(self);
    }
    if (self->left.render_target) {
        emit_call(self, SW_CALL_SET_RENDER_TARGET, (uint32_t[]){UINT32_MAX}, 1);
        emit_clear_exception(self);
    }
    if (self->left.hidden) {
        emit_word(self, builder_io(self, SW_IO_SERVERIP), 0);
        emit_word(self, builder_io(self, SW_IO_SERVERPORT), 0);
    }
    remove_all_made(self);
}
