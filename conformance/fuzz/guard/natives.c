/* The native functions that a case may call, and on what terms. */
#include "conformance/fuzz/guard/access.h"

enum {
    WORD_SIZE = 4,
    EVENT_ARGUMENTS = 3,
    MOST_EVENT_WORDS = 150,
    MOST_SORTED = 256,
    MOST_REPEATS = 300,
    STEP_SIGN = 0x800000
};

static uint32_t argument(guard *self, uint32_t number)
{
    return guard_read_register(self, number);
}

static size_t width_at(const guard *self, uint32_t address)
{
    return model_width(&self->sure, (place){SW_DATA_MEM, address});
}

static void require_packet(guard *self, uint64_t payload_size)
{
    guard_require(self, SW_HEADER_SIZE + payload_size <= self->allowed->client->packet_limit);
}

static void vet_event(guard *self, uint32_t first, uint32_t count)
{
    guard_require(self, allowance_event_name(self->allowed, (uint8_t)argument(self, 0)) != NULL);
    require_packet(self, (uint64_t)count * WORD_SIZE);
    for (uint32_t i = 0; guard_require(self, count <= MOST_EVENT_WORDS) && i < count; i++) {
        argument(self, first + i);
    }
}

static void vet_send_data(guard *self)
{
    uint32_t address = argument(self, 0);
    uint32_t count = argument(self, 1);
    require_packet(self, WORD_SIZE + (uint64_t)count * width_at(self, address));
    guard_read_memory(self, address, count);
}

static void vet_copy(guard *self)
{
    uint32_t to = argument(self, 0);
    uint32_t from = argument(self, 1);
    uint32_t count = argument(self, 2);
    guard_read_memory(self, from, count);
    guard_write_memory(self, to, count);
    /* O16 */
    guard_require(self, width_at(self, to) == width_at(self, from) && to - from >= count &&
                            from - to >= count);
}

/* Keys may be signed or not (O17), and equal ones may come in any order (A13). */
static void vet_keys(guard *self, uint32_t first, uint32_t count, uint32_t size)
{
    uint32_t keys[MOST_SORTED];
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = guard_load(self, first + i * size, UINT32_MAX);
        guard_require(self, keys[i] <= INT32_MAX);
        for (uint32_t k = 0; k < i && size > 1; k++) {
            guard_require(self, keys[k] != keys[i]);
        }
    }
}

static void vet_sort(guard *self)
{
    uint32_t address = argument(self, 0);
    uint32_t count = argument(self, 1);
    uint32_t size = argument(self, 2);
    uint32_t key = argument(self, 3);
    if (!guard_require(self, count <= MOST_SORTED && size - 1 < MOST_SORTED && key < MOST_SORTED)) {
        return;
    }
    if (guard_read_memory(self, address, count * size) && key < size) {
        guard_write_memory(self, address, count * size);
        vet_keys(self, address + key, count, size);
        return;
    }
    /* A client may return early where there is nothing to sort, and check in any order. */
    guard_require(self, count >= 2 && self->raised == (key < size));
    self->raised = true;
}

static void vet_map(guard *self)
{
    const uint32_t arguments[] = {argument(self, 0), argument(self, 1), argument(self, 2)};
    uint32_t bank = arguments[0];
    /* The harness follows a mapping only where a packet makes it. */
    if (guard_require(self, self->now.pc == NO_CODE && bank < SW_BANK_COUNT && bank != SW_IO_BANK &&
                                (bank < BLOB_BANK || bank > UNMAPPED_BANK))) {
        guard_map(self, arguments);
        guard_require(self, self->bank_sizes[bank] > 0);
    }
}

static void vet_set_multicall(guard *self)
{
    const uint32_t *value = self->client.constants->value;
    uint32_t flags = value[SW_MC_INDIRECT] | value[SW_MC_XDIV] | value[SW_MC_YDIV];
    multicall_setup setup = {
        .target = sw_constants_find(self->client.constants, SW_GROUP_NATIVE,
                                    argument(self, MULTICALL_ARGUMENTS)),
        .x_divider = puppet_peek(&self->client, (place){SW_IO_MEM, value[SW_IO_XDIVIDER]}),
        .y_divider = puppet_peek(&self->client, (place){SW_IO_MEM, value[SW_IO_YDIVIDER]}),
    };
    for (uint32_t i = 0; i < MULTICALL_ARGUMENTS; i++) {
        setup.modes[i] = argument(self, i);
        guard_require(self, (setup.modes[i] & ~SW_OFFSET_MASK & ~flags) == 0);
    }
    /* O30, O43 */
    guard_rely(self, RELIES_ON_MULTICALL);
    guard_require(self, setup.target >= SW_CALL_NOOP && setup.target <= SW_CALL_QSORT &&
                            setup.x_divider - 1 < INT16_MAX && setup.y_divider - 1 < INT16_MAX);
    if (guard_allows(self)) {
        self->multicall = setup;
    }
}

/* The value of an argument that started as `initial`, after some calls. */
static uint32_t multicall_argument(guard *self, uint32_t mode, uint32_t initial, uint32_t calls)
{
    const uint32_t *value = self->client.constants->value;
    bool indirect = (mode & value[SW_MC_INDIRECT]) != 0;
    uint32_t step = ((mode & SW_OFFSET_MASK) ^ STEP_SIGN) - STEP_SIGN;
    uint32_t sum = (indirect ? initial & SW_OFFSET_MASK : initial) + calls * step;
    uint32_t divider = ((mode & value[SW_MC_XDIV]) != 0 ? self->multicall.x_divider : 1) *
                       ((mode & value[SW_MC_YDIV]) != 0 ? self->multicall.y_divider : 1);
    guard_divide(self, sum, divider);
    uint32_t quotient = (uint32_t)((int32_t)sum / (int32_t)divider);
    if (!indirect || !guard_require(self, sum <= SW_OFFSET_MASK)) {
        return quotient;
    }
    return guard_load(self, (initial & ~SW_OFFSET_MASK) | quotient, UINT32_MAX);
}

static void vet(guard *self, sw_name native)
{
    switch (native) {
    case SW_CALL_NOOP:
        break;
    case SW_CALL_SEND_EVENT:
        vet_event(self, 1, EVENT_ARGUMENTS);
        break;
    case SW_CALL_SEND_USER_EVENT:
        vet_event(self, 2, argument(self, 1));
        break;
    case SW_CALL_SEND_DATA:
        vet_send_data(self);
        break;
    case SW_CALL_MEMCPY:
        vet_copy(self);
        break;
    case SW_CALL_MEMSET:
        argument(self, 1);
        guard_write_memory(self, argument(self, 0), argument(self, 2));
        break;
    case SW_CALL_QSORT:
        vet_sort(self);
        break;
    case SW_CALL_MAP_MEM:
        vet_map(self);
        break;
    case SW_CALL_SET_MULTICALL:
        vet_set_multicall(self);
        break;
    default:
        guard_require(self, false);
    }
}

static bool carry_out(guard *self, sw_name native)
{
    if (guard_allows(self)) {
        puppet_call(&self->client, native);
    }
    return guard_settle(self);
}

/* It makes the target's calls one by one. Whether an exception ends them, and what the registers
 * hold afterwards, is open (O30). */
static void follow_multicall(guard *self)
{
    const multicall_setup *setup = &self->multicall;
    uint32_t initial[MULTICALL_ARGUMENTS];
    for (uint32_t i = 0; i < MULTICALL_ARGUMENTS; i++) {
        initial[i] = argument(self, i);
    }
    uint32_t count = argument(self, MULTICALL_ARGUMENTS);
    guard_require(self, setup->target != SW_NO_NAME && count <= MOST_REPEATS);
    if (!guard_settle(self)) {
        return;
    }
    guard_doubt(self, (place){SW_REGISTER_MEM, MULTICALL_ARGUMENTS});
    bool going = true;
    for (uint32_t calls = 0; going && calls < count; calls++) {
        for (uint32_t i = 0; i < MULTICALL_ARGUMENTS; i++) {
            puppet_poke(&self->client, (place){SW_REGISTER_MEM, i},
                        multicall_argument(self, setup->modes[i], initial[i], calls));
        }
        vet(self, setup->target);
        guard_require(self, !self->raised);
        going = carry_out(self, setup->target);
    }
    for (uint32_t i = 0; i < MULTICALL_ARGUMENTS; i++) {
        guard_doubt(self, (place){SW_REGISTER_MEM, i});
    }
}

void guard_call(guard *self, sw_name native)
{
    if (native == SW_CALL_DO_MULTICALL) {
        follow_multicall(self);
        return;
    }
    vet(self, native);
    if (carry_out(self, native) && native == SW_CALL_SEND_EVENT) {
        guard_doubt(self, (place){SW_REGISTER_MEM, 0}); /* O21 */
    }
}
