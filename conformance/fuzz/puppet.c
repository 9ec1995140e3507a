#include "conformance/fuzz/puppet.h"

#include "support/alloc.h"

static void note_exception(void *user, const sw_exception *exception)
{
    puppet *self = user;
    self->stopped_at = exception->pc - 1;
    for (uint32_t i = 0; i < EVENT_REGISTERS; i++) {
        self->low[i] = puppet_peek(self, (place){SW_REGISTER_MEM, i});
    }
}

void puppet_init(puppet *self, sw_world *world, const target *like)
{
    *self = (puppet){.constants = like->constants};
    sw_profile_init(&self->profile, like->constants);
    self->profile.features.order = like->features.order;
    self->profile.hooks.exception = note_exception;
    self->client = alloc_check(sw_client_new(world, &self->profile, NULL, self, 0));
    sw_client_connected(self->client, 0, 0);
    puppet_poke(self, (place){SW_IO_MEM, self->constants->value[SW_IO_TIMER]}, PUPPET_TIMER);
}

void puppet_free(puppet *self)
{
    sw_client_free(self->client);
    sw_buffer_free(&self->scratch);
}

void puppet_send(puppet *self, const uint8_t *packets, size_t size, sw_buffer *answers)
{
    sw_client_receive(self->client, packets, size, 0);
    size_t answered = 0;
    const uint8_t *output = sw_client_output(self->client, &answered);
    if (answers != NULL) {
        sw_buffer_append(answers, output, answered);
    }
    sw_client_output_sent(self->client, answered);
}

uint32_t puppet_peek(const puppet *self, place at)
{
    uint32_t value = 0;
    return sw_client_peek(self->client, at.memory, at.offset, &value) ? value : 0;
}

sw_name puppet_exception(const puppet *self)
{
    uint32_t number = puppet_peek(self, (place){SW_IO_MEM, self->constants->value[SW_IO_EXCP_EX]});
    return number != 0 ? sw_constants_find(self->constants, SW_GROUP_EXCEPTION, number)
                       : SW_NO_NAME;
}

static void send_words(puppet *self, sw_name cmd, uint32_t param, const uint32_t *words,
                       size_t count)
{
    sw_buffer_truncate(&self->scratch, 0);
    sw_packet_append(&self->scratch, self->constants->value[cmd], param, words, count,
                     self->profile.features.order);
    puppet_send(self, self->scratch.data, self->scratch.size, NULL);
}

void puppet_poke(puppet *self, place at, uint32_t value)
{
    send_words(self, SW_CMD_DATA, self->constants->value[at.memory], (uint32_t[]){at.offset, value},
               2);
}

void puppet_clear_exception(puppet *self)
{
    puppet_poke(self, (place){SW_IO_MEM, self->constants->value[SW_IO_EXCP_EX]}, 0);
}

void puppet_call(puppet *self, sw_name native)
{
    send_words(self, SW_CMD_CALL, 0, &(uint32_t){SW_NATIVE_BIT | self->constants->value[native]},
               1);
}

/* With a limit of one cycle, the second instruction raises before it runs. */
uint32_t puppet_step(puppet *self, uint32_t pc)
{
    const uint32_t *value = self->constants->value;
    puppet_poke(self, (place){SW_IO_MEM, value[SW_IO_MAXCYCLES]}, 1);
    send_words(self, SW_CMD_CALL, 0, &pc, 1);
    puppet_clear_exception(self);
    const uint32_t *low = self->low;
    send_words(self, SW_CMD_DATA, value[SW_REGISTER_MEM],
               (uint32_t[]){0, low[0], low[1], low[2], low[3]}, 1 + EVENT_REGISTERS);
    return self->stopped_at;
}
