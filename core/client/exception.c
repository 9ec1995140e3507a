#include "core/client/budget.h"
#include "core/client/event.h"
#include "core/client/vectors.h"
#include "core/client/world.h"

enum { EXCEPTION_WORK = 64 };

void sw_raise_at(sw_client *client, sw_name kind, uint32_t address)
{
    if (!sw_budget_work(client, EXCEPTION_WORK)) {
        return;
    }
    sw_origin origin = client->activity.origin;
    const sw_exception exception = {
        .kind = kind,
        .native = origin.native,
        .pc = origin.pc,
        .address = address,
        .fatal = sw_io_get(client, SW_IO_EXCP_EX) != 0,
    };
    sw_io_set(client, SW_IO_EXCP_EX, sw_constant(client, kind));
    sw_io_set(client, SW_IO_EXCP_PC, origin.pc);
    sw_io_set(client, SW_IO_EXCP_ADR, address);
    sw_io_set(client, SW_IO_EXCP_CALL,
              origin.native != SW_NO_NAME ? sw_constant(client, origin.native) : 0);
    client->activity.exceptions++;
    client->activity.handler_due = true;
    if (exception.fatal) {
        sw_client_end(client, SW_CAUSE_FATAL_EXCEPTION);
    }
    if (client->profile->hooks.exception != NULL) {
        client->profile->hooks.exception(client->user, &exception);
    }
}

void sw_raise(sw_client *client, sw_name kind)
{
    sw_raise_at(client, kind, 0);
}

static void run_handler(sw_client *client)
{
    sw_activity *activity = &client->activity;
    bool was_in_handler = activity->in_handler;
    uint8_t event_depth = activity->event_depth;
    /* Whatever is in progress has been abandoned, so the handler has all the room there is. */
    activity->event_depth = 0;
    client->world->machine.stack.top = 0;
    activity->in_handler = true;
    const uint32_t arguments[] = {sw_io_get(client, SW_IO_EXCP_EX),
                                  sw_io_get(client, SW_IO_EXCP_PC),
                                  sw_io_get(client, SW_IO_EXCP_CALL)};
    bool native = (sw_vector_of(client, SW_VEC_EXCEPTION) & SW_NATIVE_BIT) != 0;
    sw_event(client, SW_VEC_EXCEPTION, arguments,
             native ? sizeof arguments / sizeof *arguments : 0);
    activity->in_handler = was_in_handler;
    activity->event_depth = event_depth;
}

void sw_exception_handle(sw_client *client)
{
    while (client->activity.handler_due && !sw_client_ended(client)) {
        client->activity.handler_due = false;
        run_handler(client);
    }
}
