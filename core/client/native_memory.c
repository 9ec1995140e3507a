/* The native functions that map, copy and fill memory. Each reads all its arguments first, because
 * a bank may be mapped onto the registers. */
#include "core/client/bank.h"
#include "core/client/native.h"
#include "core/client/sendback.h"
#include "core/client/span.h"

#include <string.h>

enum { MAP_WORK = 64, BYTES_ZEROED_PER_UNIT = 8, RANDOM_CHUNK_WORK = 1024 };

static void copy_in_chunks(sw_client *client, const sw_span *to, const sw_span *from, size_t count)
{
    /* Going from the far end makes an overlap copy as if through a buffer (O16). */
    bool backwards = to->offset > from->offset;
    uint32_t values[SW_CHUNK];
    for (size_t done = 0; done < count; done += SW_CHUNK) {
        size_t length = sw_chunk_length(done, count);
        size_t first = backwards ? count - done - length : done;
        sw_span_load(client, from, first, values, length);
        sw_span_store(client, to, first, values, length);
    }
}

void sw_native_memcpy(sw_client *client)
{
    sw_span to = sw_span_at(client, client->registers[0]);
    sw_span from = sw_span_at(client, client->registers[1]);
    uint32_t count = client->registers[2];
    if (!sw_span_check(client, &from, count, SW_READ) ||
        !sw_span_check(client, &to, count, SW_WRITE) || !sw_budget_work(client, count)) {
        return;
    }
    if (to.elements != NULL && from.elements != NULL && to.width == from.width) {
        memmove(to.elements, from.elements, (size_t)count * to.width);
    } else {
        copy_in_chunks(client, &to, &from, count);
    }
}

void sw_native_memset(sw_client *client)
{
    sw_span to = sw_span_at(client, client->registers[0]);
    uint32_t count = client->registers[2];
    if (!sw_span_check(client, &to, count, SW_WRITE) || !sw_budget_work(client, count)) {
        return;
    }
    uint32_t values[SW_CHUNK];
    for (size_t i = 0; i < sw_chunk_length(0, count); i++) {
        values[i] = client->registers[1];
    }
    for (size_t done = 0; done < count; done += SW_CHUNK) {
        sw_span_store(client, &to, done, values, sw_chunk_length(done, count));
    }
}

/* Takes apart a memory type ORed with a width, or with none for 32 bits (A7, O12). */
static bool parse_type(const sw_client *client, uint32_t type, sw_name *memory, uint8_t *width)
{
    const struct {
        uint32_t flag;
        uint8_t width;
    } widths[] = {
        {sw_constant(client, SW_MEM_8BIT), sizeof(uint8_t)},
        {sw_constant(client, SW_MEM_16BIT), sizeof(uint16_t)},
        {sw_constant(client, SW_MEM_32BIT), sizeof(uint32_t)},
        {0, sizeof(uint32_t)},
    };
    for (*memory = SW_DATA_MEM; *memory <= SW_REGISTER_MEM; ++*memory) {
        for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
            if (type == (sw_constant(client, *memory) | widths[i].flag)) {
                *width = widths[i].width;
                return true;
            }
        }
    }
    return false;
}

void sw_native_map_mem(sw_client *client)
{
    uint32_t bank = client->registers[0];
    sw_name memory;
    uint8_t width;
    if (bank >= SW_BANK_COUNT || !parse_type(client, client->registers[2], &memory, &width)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    uint32_t size = memory == SW_DATA_MEM ? client->registers[1] : 0;
    if (!sw_bank_fits(client, (uint8_t)bank, size, width)) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    uint64_t zeroing = (uint64_t)size * width / BYTES_ZEROED_PER_UNIT;
    if (sw_budget_work(client, MAP_WORK + client->banks.count + zeroing)) {
        sw_sendback_remove_bank(client, (uint8_t)bank);
        sw_bank_map(client, (uint8_t)bank, memory, size, width);
    }
}

static bool fill_with_random(sw_client *client, const sw_span *to, size_t count)
{
    const sw_hooks *hooks = &client->profile->hooks;
    if (hooks->random == NULL) {
        return false;
    }
    uint32_t values[SW_CHUNK];
    for (size_t done = 0; done < count; done += SW_CHUNK) {
        size_t length = sw_chunk_length(done, count);
        if (!sw_budget_work(client, RANDOM_CHUNK_WORK) ||
            !hooks->random(client->user, (uint8_t *)values, length * sizeof *values)) {
            return false;
        }
        sw_span_store(client, to, done, values, length);
    }
    return true;
}

void sw_native_generate_random(sw_client *client)
{
    sw_span to = sw_span_at(client, client->registers[0]);
    uint32_t count = client->registers[1];
    if (sw_span_check(client, &to, count, SW_WRITE)) {
        sw_name code = fill_with_random(client, &to, count) ? SW_RC_SUCCESS : SW_RC_ERROR;
        sw_event_result(client, SW_CALL_GENERATE_RANDOM, code, to.address);
    }
}
