/* What the harness knows of a client's memory. It holds only what was written or expected; it runs
 * no code, so no expected value comes from it that a vector did not state. */
#ifndef CONFORMANCE_SCRIPT_MODEL_H
#define CONFORMANCE_SCRIPT_MODEL_H

#include "core/constants.h"
#include "core/wire.h"

/* Addressed as by a DataPacket. */
typedef struct {
    sw_name memory; /* SW_DATA_MEM and so on */
    uint32_t offset;
} place;

typedef struct {
    uint32_t value;
    bool known;
    bool touched;  /* by the present case */
    bool verified; /* since the last action */
} cell;

typedef struct {
    sw_name memory; /* what the bank is mapped to; SW_DATA_MEM too where nothing is known */
    uint8_t width;  /* in bytes */
} bank_model;

enum { PAGE_CELLS = 64 };
typedef struct {
    place first;
    cell cells[PAGE_CELLS];
} page;

typedef struct {
    page **pages; /* in order of place */
    size_t page_count;
    bank_model banks[SW_BANK_COUNT];
} model;

void model_init(model *self);
void model_free(model *self);
void model_copy(model *self, const model *source);

/* model_find gives NULL where model_cell would add an unknown cell. */
cell *model_cell(model *self, place at);
const cell *model_find(const model *self, place at);

/* The place that a data address stands for, through any bank mapped to another memory. */
place model_resolve(const model *self, place at);
size_t model_width(const model *self, place at);

/* Forgetting data memory also restores the banks of a new client. */
void model_forget(model *self, sw_name memory);
void model_map(model *self, uint8_t bank, sw_name memory, uint8_t width);

static inline place place_plus(place at, size_t count)
{
    return (place){at.memory, at.offset + (uint32_t)count};
}

static inline bool place_equals(place a, place b)
{
    return a.memory == b.memory && a.offset == b.offset;
}

/* Whether it is one of R0 to R15, which any event may overwrite. */
static inline bool place_is_scratch(place at)
{
    return at.memory == SW_REGISTER_MEM && at.offset < SW_SCRATCH_REGISTERS;
}

/* The IO register that holds a word, or SW_NO_NAME. */
sw_name place_io_register(place at, const sw_constants *constants);

/* Appends it as a vector would write it. */
void place_format(place at, const sw_constants *constants, sw_buffer *out);

#endif
