#include "conformance/fuzz/guard/access.h"

#include <stdlib.h>

enum { WORD_SIZE = 4 };

void guard_init(guard *self, sw_world *world, const allowance *allowed, const sw_program *code)
{
    *self = (guard){
        .allowed = allowed,
        .code = code,
        .bank_sizes = {SW_ZERO_PAGE_WORDS},
        .multicall.target = SW_NO_NAME,
        .now.pc = NO_CODE,
    };
    puppet_init(&self->client, world, allowed->client);
    model_init(&self->sure);
}

void guard_free(guard *self)
{
    puppet_free(&self->client);
    model_free(&self->sure);
    free(self->objections);
    free(self->touches);
}

static uint32_t word_of(const guard *self, const sw_packet *packet, size_t index)
{
    return sw_packet_word(packet, index, self->allowed->client->features.order);
}

static void note_write(guard *self, const sw_packet *packet)
{
    place first = {sw_constants_find(self->client.constants, SW_GROUP_MEMORY, packet->param),
                   word_of(self, packet, 0)};
    size_t count = (packet->payload_size - WORD_SIZE) / model_width(&self->sure, first);
    if (first.memory == SW_DATA_MEM) {
        /* O14 */
        guard_require(self, (first.offset & SW_OFFSET_MASK) + count <=
                                self->bank_sizes[first.offset >> SW_BANK_SHIFT]);
    } else if (first.memory != SW_REGISTER_MEM) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        model_cell(&self->sure, place_plus(first, i))->known = true;
    }
}

void guard_prepare(guard *self, const uint8_t *packets, size_t size)
{
    const uint32_t *value = self->client.constants->value;
    self->raised = false;
    sw_packet packet;
    for (size_t at = 0;
         at < size && sw_packet_parse(packets + at, size - at, &packet) == SW_FRAME_WHOLE;
         at += SW_HEADER_SIZE + packet.payload_size) {
        if (packet.cmd == value[SW_CMD_DATA]) {
            note_write(self, &packet);
        } else if (word_of(self, &packet, 0) == (SW_NATIVE_BIT | value[SW_CALL_MAP_MEM])) {
            guard_map(self, (uint32_t[]){word_of(self, &packet, 1), word_of(self, &packet, 2),
                                         word_of(self, &packet, 3)});
        }
    }
    if (guard_settle(self) && size > 0) {
        puppet_send(&self->client, packets, size, NULL);
    }
}

void guard_follow(guard *self, const sw_packet *call)
{
    /* Any event may have come between the packets (A3). */
    size_t argument_count = call->payload_size / WORD_SIZE - 1;
    for (uint32_t i = 0; i < SW_SCRATCH_REGISTERS; i++) {
        place at = {SW_REGISTER_MEM, i};
        model_cell(&self->sure, at)->known = i < argument_count;
        if (i < argument_count) {
            puppet_poke(&self->client, at, word_of(self, call, 1 + i));
        }
    }
    self->wrapped = false;
    uint32_t reference = word_of(self, call, 0);
    if ((reference & SW_NATIVE_BIT) != 0) {
        guard_call(self, sw_constants_find(self->client.constants, SW_GROUP_NATIVE,
                                           reference & ~SW_NATIVE_BIT));
    } else {
        guard_run(self, reference);
    }
    self->now = (site){self->now.step + 1, NO_CODE};
}
