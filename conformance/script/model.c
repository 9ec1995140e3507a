#include "conformance/script/model.h"

#include "support/alloc.h"

#include <stdlib.h>
#include <string.h>

static void reset_banks(model *self)
{
    for (size_t bank = 0; bank < SW_BANK_COUNT; bank++) {
        self->banks[bank] = (bank_model){bank == SW_IO_BANK ? SW_IO_MEM : SW_DATA_MEM, 4};
    }
}

void model_init(model *self)
{
    *self = (model){0};
    reset_banks(self);
}

void model_free(model *self)
{
    for (size_t i = 0; i < self->page_count; i++) {
        free(self->pages[i]);
    }
    free(self->pages);
    model_init(self);
}

void model_copy(model *self, const model *source)
{
    model_free(self);
    memcpy(self->banks, source->banks, sizeof self->banks);
    for (size_t i = 0; i < source->page_count; i++) {
        memcpy(model_cell(self, source->pages[i]->first), source->pages[i]->cells,
               sizeof source->pages[i]->cells);
    }
}

static uint64_t page_key(place at)
{
    return (uint64_t)at.memory << 32 | at.offset / PAGE_CELLS;
}

/* The position of the page that holds a place, or where it would go. */
static size_t search(const model *self, place at, bool *found)
{
    size_t low = 0;
    size_t high = self->page_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (page_key(self->pages[middle]->first) < page_key(at)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *found = low < self->page_count && page_key(self->pages[low]->first) == page_key(at);
    return low;
}

const cell *model_find(const model *self, place at)
{
    bool found = false;
    size_t position = search(self, at, &found);
    return found ? &self->pages[position]->cells[at.offset % PAGE_CELLS] : NULL;
}

cell *model_cell(model *self, place at)
{
    bool found = false;
    size_t position = search(self, at, &found);
    if (!found) {
        self->pages = alloc_grow(self->pages, self->page_count, sizeof(page *));
        memmove(self->pages + position + 1, self->pages + position,
                (self->page_count++ - position) * sizeof(page *));
        self->pages[position] = alloc_array(1, sizeof(page));
        self->pages[position]->first = (place){at.memory, at.offset - at.offset % PAGE_CELLS};
    }
    return &self->pages[position]->cells[at.offset % PAGE_CELLS];
}

place model_resolve(const model *self, place at)
{
    sw_name mapped = self->banks[at.offset >> SW_BANK_SHIFT].memory;
    bool aliased = at.memory == SW_DATA_MEM && mapped != SW_DATA_MEM;
    return aliased ? (place){mapped, at.offset & SW_OFFSET_MASK} : at;
}

size_t model_width(const model *self, place at)
{
    if (at.memory == SW_DATA_MEM) {
        return self->banks[at.offset >> SW_BANK_SHIFT].width;
    }
    return at.memory == SW_RESOURCE_MEM ? 1 : 4;
}

void model_forget(model *self, sw_name memory)
{
    for (size_t i = 0; i < self->page_count; i++) {
        if (self->pages[i]->first.memory == memory) {
            memset(self->pages[i]->cells, 0, sizeof self->pages[i]->cells);
        }
    }
    if (memory == SW_DATA_MEM) {
        reset_banks(self);
    }
}

void model_map(model *self, uint8_t bank, sw_name memory, uint8_t width)
{
    for (size_t i = 0; i < self->page_count; i++) {
        place first = self->pages[i]->first;
        if (first.memory == SW_DATA_MEM && first.offset >> SW_BANK_SHIFT == bank) {
            memset(self->pages[i]->cells, 0, sizeof self->pages[i]->cells);
        }
    }
    uint8_t fixed = (uint8_t)model_width(self, (place){memory, 0});
    self->banks[bank] = (bank_model){memory, memory == SW_DATA_MEM ? width : fixed};
}

sw_name place_io_register(place at, const sw_constants *constants)
{
    for (sw_name name = SW_IO_APPID; at.memory == SW_IO_MEM && name <= SW_IO_YDIVIDER; name++) {
        if (at.offset - constants->value[name] < sw_io_words(name)) {
            return name;
        }
    }
    return SW_NO_NAME;
}

void place_format(place at, const sw_constants *constants, sw_buffer *out)
{
    sw_name io = place_io_register(at, constants);
    sw_name event = sw_constants_find(constants, SW_GROUP_EVENT, at.offset);
    if (io != SW_NO_NAME && sw_io_words(io) == 1) {
        sw_buffer_puts(out, sw_name_text(io));
    } else if (io != SW_NO_NAME) {
        sw_buffer_printf(out, "io[%s + %u]", sw_name_text(io), at.offset - constants->value[io]);
    } else if (at.memory == SW_REGISTER_MEM) {
        sw_buffer_printf(out, "r%u", at.offset);
    } else if (at.memory == SW_VECTOR_MEM && event != SW_NO_NAME) {
        sw_buffer_printf(out, "vector[%s]", sw_name_text(event));
    } else if (at.memory == SW_DATA_MEM) {
        sw_buffer_printf(out, "[0x%08X]", at.offset);
    } else {
        const char *memory = at.memory == SW_VECTOR_MEM ? "vector"
                             : at.memory == SW_IO_MEM   ? "io"
                                                        : "program";
        sw_buffer_printf(out, "%s[%u]", memory, at.offset);
    }
}
