#include "conformance/script/layout.h"

#include "conformance/script/code.h"
#include "conformance/script/known_state.h"
#include "support/alloc.h"

/* Blobs lie at odd addresses with other bytes between them, so that a port that ignores an offset,
 * assumes alignment or reads on past an end is seen. */
enum { FIRST_BLOB_OFFSET = 3, BLOB_GAP = 2 };

static uint32_t blob_bank_size(const scope *names)
{
    if (names->blob_count == 0) {
        return FIRST_BLOB_OFFSET;
    }
    const blob *last = &names->blobs[names->blob_count - 1];
    return (((last->address & SW_OFFSET_MASK) + (uint32_t)last->bytes.size + BLOB_GAP) | 1);
}

static void prepare_blobs(builder *self)
{
    scope *names = self->names;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)scope_get_object(names, names->body.root, "blobs"), name,
                         value) {
        blob made = {.name = name, .address = bank_address(BLOB_BANK) + blob_bank_size(names)};
        sequence_read_bytes(names, value, &made.bytes);
        if (json_object_get(value, "md5") != NULL ||
            json_object_get(value, "unique_hash") != NULL) {
            made.role = BLOB_HASH;
        } else if (json_object_get(value, "unique_name") != NULL) {
            made.role = BLOB_NAME;
        }
        if (made.bytes.size > self->target->storage_bytes) {
            scope_skip(names, "it needs more storage than the client's %llu KiB",
                       (unsigned long long)self->target->storage_bytes / 1024);
        }
        names->blobs = alloc_grow(names->blobs, names->blob_count, sizeof *names->blobs);
        names->blobs[names->blob_count++] = made;
        scope_define(names, name, "", made.address);
        scope_define(names, name, ".size", (int64_t)made.bytes.size);
        self->left.hidden = true;
        if (names->stopped) {
            return;
        }
    }
}

void layout_prepare(builder *self)
{
    scope *names = self->names;
    prepare_blobs(self);
    const json_t *lines = json_object_get(names->body.root, "code");
    if (lines != NULL && !self->target->has_eu) {
        scope_skip(names, "the client has no execution unit");
    }
    if (lines != NULL && !code_assemble(names, lines, CODE_ORIGIN, true, &names->code)) {
        names->code = (sw_program){0};
    }
    for (size_t i = 0; i < names->code.label_count && !names->stopped; i++) {
        scope_define(names, names->code.labels[i].name, "", names->code.labels[i].value);
    }
    scope_define(names, "END", "", CODE_ORIGIN + (int64_t)names->code.count);
}

static void write_code(builder *self)
{
    const scope *names = self->names;
    size_t count = names->code.count;
    sequence words = {0};
    for (size_t i = 0; i < count; i++) {
        sequence_add(&words, (element){names->code.words[i], NULL});
    }
    while (count > 0 && words.count < count + CODE_GUARD &&
           CODE_ORIGIN + words.count < self->target->program_words) {
        sequence_add(&words, (element){self->target->constants->value[SW_OP_RET] << 24, NULL});
    }
    emit_write(self, (place){SW_PROGRAM_MEM, CODE_ORIGIN}, words.items, words.count);
    sequence_free(&words);
}

static sequence pattern_of(builder *self, uint8_t bank, uint32_t size)
{
    sequence values = {0};
    scope_spend(self->names, NULL, size);
    for (uint32_t i = 0; i < size && !self->names->stopped; i++) {
        place at = {SW_DATA_MEM, bank_address(bank) + i};
        sequence_add(&values, (element){known_pattern(at), NULL});
    }
    return values;
}

/* Each of these two returns the bytes that it mapped. */
static uint64_t write_bank(builder *self, const char *key, const json_t *value)
{
    static const char *const keys[] = {"size", "width", "fill", NULL};
    scope *names = self->names;
    uint32_t bank = scope_expression(names, key, value);
    bool detailed = json_is_object(value) && scope_check_keys(names, value, keys);
    uint32_t size = detailed ? scope_need_number(names, value, "size") : scope_number(names, value);
    uint8_t width = sequence_width(names, value);
    if (bank >= SW_BANK_COUNT || (bank >= BLOB_BANK && bank <= UNMAPPED_BANK) ||
        size > SW_OFFSET_MASK + 1) {
        scope_fail(names, value, "a bank is 0 to 0xFF but not 0x%X to 0x%X, of up to 2^24 elements",
                   BLOB_BANK, UNMAPPED_BANK);
    }
    emit_map(self, (uint8_t)bank, SW_DATA_MEM, width, size);
    if (json_object_get(value, "fill") == NULL || scope_get_flag(names, value, "fill")) {
        sequence values = pattern_of(self, (uint8_t)bank, size);
        emit_write(self, (place){SW_DATA_MEM, bank_address(bank)}, values.items, values.count);
        sequence_free(&values);
    }
    /* The zero page is expected to be there again for the next case. */
    self->left.hidden = self->left.hidden || bank == 0 || bank == SW_IO_BANK;
    return (uint64_t)size * width;
}

static uint64_t write_blobs(builder *self)
{
    const scope *names = self->names;
    if (names->blob_count == 0) {
        return 0;
    }
    uint32_t size = blob_bank_size(names);
    sequence values = pattern_of(self, BLOB_BANK, size);
    for (size_t i = 0; i < names->blob_count && values.count == size; i++) {
        const blob *each = &names->blobs[i];
        for (size_t k = 0; k < each->bytes.size; k++) {
            values.items[(each->address & SW_OFFSET_MASK) + k].value = each->bytes.data[k];
        }
    }
    emit_map(self, BLOB_BANK, SW_DATA_MEM, 1, size);
    emit_write(self, (place){SW_DATA_MEM, bank_address(BLOB_BANK)}, values.items, values.count);
    sequence_free(&values);
    return size;
}

static void write_own(builder *self)
{
    scope *names = self->names;
    write_code(self);
    uint64_t bytes = write_blobs(self);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)scope_get_object(names, names->body.root, "banks"), key, value) {
        bytes += write_bank(self, key, value);
    }
    if (bytes > 0 && bytes + SW_ZERO_PAGE_WORDS * sizeof(uint32_t) > self->target->data_bytes) {
        scope_skip(names, "it needs more data memory than the client's %llu KiB",
                   (unsigned long long)self->target->data_bytes / 1024);
    }
}

void layout_write(builder *self, bool reset)
{
    bool restoring = self->segment->role == ROLE_ACTION;
    if (self->names->shop->vector->setup == SETUP_KNOWN || restoring) {
        if (reset) {
            known_state_reset(self);
        }
        known_state_write(self);
    }
    /* From here on, what is written counts as the case's own, and is read back after it. */
    for (size_t i = 0; i < self->state.page_count && !restoring; i++) {
        for (size_t k = 0; k < PAGE_CELLS; k++) {
            self->state.pages[i]->cells[k].touched = false;
        }
    }
    write_own(self);
}
