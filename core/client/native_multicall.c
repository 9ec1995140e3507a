/* Multicalls (O30). */
#include "core/client/eu/arithmetic.h"
#include "core/client/media.h"
#include "core/client/native.h"
#include "core/client/span.h"

#include <stdlib.h>
#include <string.h>

enum { COUNT_REGISTER = SW_MULTICALL_ARGUMENTS, IMAGE_ARGUMENT = 0, TILE_ARGUMENT = 1 };

/* How one argument changes from call to call. */
typedef struct {
    uint32_t position;
    int32_t step;
    uint32_t divider;
    uint32_t bank; /* the top byte of the address, for an indirect one */
    bool indirect;
} argument;

static uint32_t usable_divider(uint32_t divider)
{
    return divider != 0 ? divider : 1;
}

void sw_native_set_multicall(sw_client *client)
{
    sw_multicall *setup = &client->multicall;
    memcpy(setup->modes, client->registers, sizeof setup->modes);
    setup->target = client->registers[SW_MULTICALL_ARGUMENTS] & ~SW_NATIVE_BIT;
    setup->x_divider = usable_divider(sw_io_get(client, SW_IO_XDIVIDER));
    setup->y_divider = usable_divider(sw_io_get(client, SW_IO_YDIVIDER));
    setup->set = true;
}

static argument argument_of(const sw_client *client, size_t index)
{
    const sw_multicall *setup = &client->multicall;
    uint32_t mode = setup->modes[index];
    uint32_t first = client->registers[index];
    bool indirect = (mode & sw_constant(client, SW_MC_INDIRECT)) != 0;
    uint32_t by_x = (mode & sw_constant(client, SW_MC_XDIV)) != 0 ? setup->x_divider : 1;
    uint32_t by_y = (mode & sw_constant(client, SW_MC_YDIV)) != 0 ? setup->y_divider : 1;
    const uint32_t flag_bits = 32 - SW_BANK_SHIFT;
    return (argument){
        .position = indirect ? first & SW_OFFSET_MASK : first,
        .step = (int32_t)sw_shift_right(mode << flag_bits, flag_bits),
        .divider = usable_divider(by_x * by_y),
        .bank = indirect ? first & ~SW_OFFSET_MASK : 0,
        .indirect = indirect,
    };
}

/* The value, or for an indirect argument its address. */
static uint32_t current(const argument *item)
{
    return item->bank |
           (item->divider == 1 ? item->position : sw_divide(item->position, item->divider));
}

static uint32_t greatest_element(const sw_span *list, size_t length, size_t stride)
{
    /* A tile map or a text is a run of bytes, and this loop is one that compilers vectorise. */
    if (list->width == sizeof(uint8_t) && stride == 1) {
        const uint8_t *bytes = list->elements;
        uint8_t most = 0;
        for (size_t i = 0; i < length; i++) {
            most = bytes[i] > most ? bytes[i] : most;
        }
        return most;
    }
    uint32_t most = 0;
    for (size_t i = 0; i < length; i += stride) {
        uint32_t value = sw_element_get(list->elements, list->width, i);
        most = value > most ? value : most;
    }
    return most;
}

/* The greatest value that an argument takes in `count` calls. False unless that is plain to see,
 * and it reads nothing but legal data memory. */
static bool greatest_value(const sw_client *client, const argument *item, uint32_t count,
                           uint32_t *greatest)
{
    int64_t first = item->position;
    int64_t last = first + (int64_t)item->step * (count - 1);
    int64_t low = first < last ? first : last;
    int64_t high = first < last ? last : first;
    if (item->divider != 1 || low < 0 || high > (item->indirect ? SW_OFFSET_MASK : UINT32_MAX)) {
        return false;
    }
    if (!item->indirect) {
        *greatest = (uint32_t)high;
        return true;
    }
    const sw_span list = sw_span_at(client, item->bank | (uint32_t)low);
    size_t length = (size_t)(high - low) + 1;
    if (list.elements == NULL || length > list.room) {
        return false;
    }
    *greatest = greatest_element(&list, length, item->step != 0 ? (size_t)abs(item->step) : 1);
    return true;
}

/* Whether a multicall of CALL_RENDER_IMAGE is sure to draw tiles that nobody will see and to raise
 * nothing. That is most of a typical frame, and then there is nothing to do. */
static bool renders_unseen(const sw_client *client, const argument *arguments, uint32_t count)
{
    const argument *image = &arguments[IMAGE_ARGUMENT];
    if (image->indirect || image->step != 0) {
        return false;
    }
    uint32_t tiles = sw_media_unseen_tiles(client, current(image));
    uint32_t greatest;
    if (tiles == 0 || !greatest_value(client, &arguments[TILE_ARGUMENT], count, &greatest) ||
        greatest >= tiles) {
        return false;
    }
    for (size_t i = TILE_ARGUMENT + 1; i < SW_MULTICALL_ARGUMENTS; i++) {
        if (arguments[i].indirect && !greatest_value(client, &arguments[i], count, &greatest)) {
            return false;
        }
    }
    return true;
}

/* Puts the arguments of the next call in the registers. False if one could not be read. */
static bool advance(sw_client *client, argument *arguments)
{
    for (size_t i = 0; i < SW_MULTICALL_ARGUMENTS; i++) {
        uint32_t value = current(&arguments[i]);
        if (arguments[i].indirect && !sw_memory_read(client, value, &value, 1)) {
            return false;
        }
        client->registers[i] = value;
        arguments[i].position += (uint32_t)arguments[i].step;
    }
    return true;
}

static void call_each(sw_client *client, uint32_t target, argument *arguments, uint32_t count)
{
    uint32_t saved[COUNT_REGISTER + 1];
    memcpy(saved, client->registers, sizeof saved);
    uint32_t exceptions = client->activity.exceptions;
    for (uint32_t i = 0; i < count && client->activity.exceptions == exceptions; i++) {
        if (!sw_budget_work(client, SW_MULTICALL_ARGUMENTS) || !advance(client, arguments)) {
            break;
        }
        sw_native_call(client, target);
    }
    memcpy(client->registers, saved, sizeof saved);
}

void sw_native_do_multicall(sw_client *client)
{
    uint32_t target = client->multicall.target;
    sw_name name = sw_native_find(client, target);
    if (!client->multicall.set || name == SW_CALL_SET_MULTICALL || name == SW_CALL_DO_MULTICALL) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    uint32_t count = client->registers[COUNT_REGISTER];
    if ((int32_t)count <= 0) {
        return;
    }
    /* These are copies, since a target may set up another multicall or reset this one. */
    argument arguments[SW_MULTICALL_ARGUMENTS];
    for (size_t i = 0; i < SW_MULTICALL_ARGUMENTS; i++) {
        arguments[i] = argument_of(client, i);
    }
    client->activity.origin.native = name;
    if (name == SW_CALL_RENDER_IMAGE && renders_unseen(client, arguments, count)) {
        sw_budget_work(client, SW_MULTICALL_ARGUMENTS * (uint64_t)count);
    } else {
        call_each(client, target, arguments, count);
    }
}
