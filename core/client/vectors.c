#include "core/client/vectors.h"

#include "core/client/budget.h"
#include "core/client/world.h"

uint32_t *sw_vectors_new(sw_world *world)
{
    const uint32_t *number = world->constants.value;
    uint32_t *table = sw_block_new(SW_VECTOR_COUNT * sizeof *table);
    if (table == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < SW_VECTOR_COUNT; i++) {
        table[i] = SW_NATIVE_BIT | number[SW_CALL_NOOP];
    }
    for (sw_name native = SW_CALL_NOOP; native <= SW_CALL_DO_MULTICALL; native++) {
        if (number[native] < SW_VECTOR_COUNT) {
            table[number[native]] = SW_NATIVE_BIT | number[native];
        }
    }
    for (sw_name event = SW_VEC_VBLANK; event <= SW_VEC_NETSTATE; event++) {
        bool silent = event == SW_VEC_VBLANK || event == SW_VEC_NETSTATE;
        table[(uint8_t)number[event]] =
            SW_NATIVE_BIT | number[silent ? SW_CALL_NOOP : SW_CALL_SEND_EVENT];
    }
    return sw_block_share(table, world->contents);
}

void sw_vectors_restore(sw_client *client)
{
    sw_block_release(client->vectors);
    client->vectors = sw_block_hold(client->world->start_vectors);
}

void sw_vectors_write(sw_client *client, uint8_t index, uint32_t reference)
{
    if (client->vectors[index] == reference) {
        return;
    }
    uint32_t *table = sw_block_own(client->vectors);
    if (table == NULL) {
        sw_budget_out_of_memory(client);
        return;
    }
    table[index] = reference;
    client->vectors = table;
    client->vectors_unshared = true;
}

void sw_vectors_share(sw_client *client)
{
    client->vectors = sw_block_share(client->vectors, client->world->contents);
    client->vectors_unshared = false;
}
