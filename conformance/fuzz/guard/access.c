#include "conformance/fuzz/guard/access.h"

#include "support/alloc.h"

/* Enough for any case, and little enough for a slow client. */
enum { LONGEST_RUN = 1024 };

bool guard_require(guard *self, bool condition)
{
    self->objecting = self->objecting || !condition;
    return condition;
}

void guard_rely(guard *self, reliance point)
{
    self->relies[point] = guard_require(self, self->allowed->follows[point]);
}

bool guard_is_sure(const guard *self, place at)
{
    const cell *held = model_find(&self->sure, at);
    return held != NULL && held->known;
}

static void add_touch(guard *self, place at, uint32_t value, bool written)
{
    self->touches = alloc_grow(self->touches, self->touch_count, sizeof *self->touches);
    self->touches[self->touch_count++] = (touch){self->now, at, value, written};
}

static uint32_t read_place(guard *self, place at)
{
    guard_require(self, guard_is_sure(self, at));
    uint32_t value = puppet_peek(&self->client, at);
    add_touch(self, at, value, false);
    return value;
}

static place own_register(guard *self, uint32_t number)
{
    guard_require(self, number - SHADOW_REGISTERS >= SW_SCRATCH_REGISTERS);
    return (place){SW_REGISTER_MEM, number};
}

uint32_t guard_read_register(guard *self, uint32_t number)
{
    return read_place(self, own_register(self, number));
}

void guard_write_register(guard *self, uint32_t number)
{
    add_touch(self, own_register(self, number), 0, true);
}

void guard_doubt(guard *self, place at)
{
    add_touch(self, at, 0, true);
    self->settled = self->touch_count;
    model_cell(&self->sure, at)->known = false;
}

/* A bank may be larger than was asked for (O12), and a run that is partly illegal or empty may do
 * anything (O13). So may one that has two reasons to raise. */
static bool reach(guard *self, uint32_t address, uint32_t count)
{
    uint32_t bank = address >> SW_BANK_SHIFT;
    uint32_t offset = address & SW_OFFSET_MASK;
    uint32_t size = bank == UNMAPPED_BANK ? SW_OFFSET_MASK : self->bank_sizes[bank];
    if (!guard_require(self, count <= LONGEST_RUN && offset < size && count <= size - offset)) {
        return false;
    }
    if (bank == UNMAPPED_BANK) {
        guard_require(self, count > 0 && !self->raised);
        self->raised = true;
    }
    return bank != UNMAPPED_BANK;
}

bool guard_read_memory(guard *self, uint32_t address, uint32_t count)
{
    bool exists = reach(self, address, count);
    for (uint32_t i = 0; exists && i < count; i++) {
        read_place(self, (place){SW_DATA_MEM, address + i});
    }
    return exists;
}

bool guard_write_memory(guard *self, uint32_t address, uint32_t count)
{
    bool exists = reach(self, address, count);
    for (uint32_t i = 0; exists && i < count; i++) {
        add_touch(self, (place){SW_DATA_MEM, address + i}, 0, true);
    }
    return exists;
}

uint32_t guard_load(guard *self, uint32_t address, uint32_t used)
{
    if (!reach(self, address, 1)) {
        return 0;
    }
    place at = {SW_DATA_MEM, address};
    uint32_t value = read_place(self, at);
    /* A narrow element may be sign-extended (O11). */
    uint32_t sign = 1U << (8 * model_width(&self->sure, at) - 1);
    guard_require(self, ((((value ^ sign) - sign) ^ value) & used) == 0);
    return value;
}

/* O1 to O3. */
void guard_divide(guard *self, uint32_t dividend, uint32_t divisor)
{
    int64_t top = (int32_t)dividend;
    int64_t bottom = (int32_t)divisor;
    guard_require(self, bottom != 0 && top / bottom <= INT32_MAX &&
                            (top % bottom == 0 || (top > 0 && bottom > 0)));
}

void guard_map(guard *self, const uint32_t arguments[3])
{
    const uint32_t *value = self->client.constants->value;
    const struct {
        sw_name flag;
        uint8_t width;
    } widths[] = {{SW_MEM_8BIT, 1}, {SW_MEM_16BIT, 2}, {SW_MEM_32BIT, 4}};
    uint8_t bank = (uint8_t)arguments[0];
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        if (arguments[2] == (value[SW_DATA_MEM] | value[widths[i].flag])) {
            if (widths[i].flag != SW_MEM_32BIT) {
                guard_rely(self, widths[i].flag == SW_MEM_8BIT ? RELIES_ON_8BIT : RELIES_ON_16BIT);
            }
            /* What comes of too little memory, or a size of 0, is open. */
            guard_require(self, arguments[1] - 1 <
                                    self->allowed->client->data_bytes / 2 / sizeof(uint32_t));
            /* This forgets the content, which need not be zeroed (O12). */
            model_map(&self->sure, bank, SW_DATA_MEM, widths[i].width);
            self->bank_sizes[bank] = arguments[1];
            return;
        }
    }
    self->bank_sizes[bank] = 0;
}

bool guard_allows(const guard *self)
{
    return !self->objecting && !self->raised;
}

bool guard_settle(guard *self)
{
    bool took_place = guard_allows(self);
    if (self->objecting) {
        self->objections =
            alloc_grow(self->objections, self->objection_count, sizeof *self->objections);
        self->objections[self->objection_count++] = self->now;
        self->touch_count = self->settled;
        self->objecting = false;
        self->raised = false;
    }
    /* What raises may have done a part of its work (O13). */
    for (; self->settled < self->touch_count; self->settled++) {
        touch *each = &self->touches[self->settled];
        if (each->written) {
            each->value = puppet_peek(&self->client, each->at);
            model_cell(&self->sure, each->at)->known = took_place;
        }
    }
    return took_place;
}
