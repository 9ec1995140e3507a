#include "conformance/script/readback.h"

#include "support/alloc.h"

static uint32_t view_address(builder *self, place at)
{
    switch (at.memory) {
    case SW_DATA_MEM:
        return at.offset;
    case SW_IO_MEM:
        return bank_address(SW_IO_BANK) + at.offset;
    case SW_REGISTER_MEM:
        emit_views(self);
        return bank_address(REGISTER_BANK) + at.offset;
    case SW_VECTOR_MEM:
        emit_views(self);
        return bank_address(VECTOR_BANK) + at.offset;
    default:
        emit_views(self);
        return bank_address(PROGRAM_BANK) + at.offset;
    }
}

void readback_check(builder *self, place shown, place at, element expected, bool listed)
{
    segment *part = self->segment;
    expected.value &= UINT32_MAX >> (32 - 8 * model_width(&self->state, at));
    part->checks = alloc_grow(part->checks, part->check_count, sizeof *part->checks);
    part->checks[part->check_count++] = (check){shown, view_address(self, at), expected, listed};
}

void readback_unchanged(builder *self, bool all)
{
    for (size_t i = 0; i < self->state.page_count; i++) {
        const page *cells = self->state.pages[i];
        const cell *doubted = model_find(&self->target->distrusted, cells->first);
        for (size_t k = 0; k < PAGE_CELLS; k++) {
            cell held = cells->cells[k];
            if (held.known && !held.verified && (all || held.touched) &&
                (doubted == NULL || !doubted[k].known)) {
                place at = place_plus(cells->first, k);
                readback_check(self, at, at, (element){held.value, NULL}, false);
            }
        }
    }
    scope_spend(self->names, NULL, self->segment->check_count + self->state.page_count);
}

void readback_request(builder *self, size_t first, bool guarded)
{
    const segment *part = self->segment;
    while (first < part->check_count) {
        uint32_t address = part->checks[first].address;
        uint32_t bank = address >> SW_BANK_SHIFT;
        size_t most =
            (builder_packet_limit(self) - DATA_HEADER_SIZE) / self->state.banks[bank].width;
        uint32_t count = 1;
        while (count < most && first + count < part->check_count &&
               part->checks[first + count].address == address + count &&
               (address + count) >> SW_BANK_SHIFT == bank) {
            count++;
        }
        emit_call(self, SW_CALL_SEND_DATA, (uint32_t[]){address, count}, 2);
        if (guarded && (self->left.hidden || self->names->shop->vector->rulings.count > 0)) {
            emit_clear_exception(self);
        }
        first += count;
    }
    readback_note_widths(self);
}

void readback_note_widths(builder *self)
{
    for (size_t bank = 0; bank < SW_BANK_COUNT; bank++) {
        self->segment->widths[bank] = self->state.banks[bank].width;
    }
}
