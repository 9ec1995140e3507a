#include "core/client/event.h"

#include "core/client/eu/run.h"
#include "core/client/native.h"

#include <string.h>

enum { MAX_EVENT_DEPTH = 64, EVENT_WORK = 4, RESULT_REGISTERS = 4 };

void sw_call(sw_client *client, uint32_t reference)
{
    if ((reference & SW_NATIVE_BIT) != 0) {
        sw_native_call(client, reference & ~SW_NATIVE_BIT);
    } else {
        sw_eu_run(client, reference);
    }
}

void sw_event_trigger(sw_client *client, uint8_t index)
{
    if (!sw_budget_work(client, EVENT_WORK)) {
        return;
    }
    if (client->activity.event_depth == MAX_EVENT_DEPTH) {
        sw_raise(client, SW_EXCP_STACK);
        return;
    }
    client->activity.event_depth++;
    client->registers[0] = index;
    sw_call(client, client->vectors[index]);
    client->activity.event_depth--;
}

void sw_event(sw_client *client, sw_name event, const uint32_t *arguments, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        client->registers[1 + i] = arguments[i];
    }
    sw_event_trigger(client, (uint8_t)sw_constant(client, event));
}

void sw_event_result_for(sw_client *client, uint32_t number, sw_name code, uint32_t key)
{
    uint32_t saved[RESULT_REGISTERS];
    memcpy(saved, client->registers, sizeof saved);
    const uint32_t arguments[] = {number, sw_constant(client, code), key};
    sw_event(client, SW_VEC_RESULT, arguments, RESULT_REGISTERS - 1);
    memcpy(client->registers, saved, sizeof saved);
}

void sw_event_result(sw_client *client, sw_name native, sw_name code, uint32_t key)
{
    sw_event_result_for(client, sw_constant(client, native), code, key);
}
