#include "core/client/turn.h"

#include "core/client/eu/run.h"
#include "core/client/event.h"
#include "core/client/program.h"
#include "core/client/sendback.h"
#include "core/client/vectors.h"

bool sw_turn_begin(sw_client *client, uint64_t now)
{
    if (sw_client_ended(client)) {
        return false;
    }
    client->now = now;
    client->work_left = client->profile->budget.turn_work;
    client->watches_stale = true;
    return true;
}

void sw_turn_finish(sw_client *client)
{
    sw_exception_handle(client);
    if (client->program.unshared) {
        sw_program_share(client);
    }
    if (client->vectors_unshared) {
        sw_vectors_share(client);
    }
}

static bool vblank_runs_code(const sw_client *client)
{
    return (sw_vector_of(client, SW_VEC_VBLANK) & SW_NATIVE_BIT) == 0 && sw_eu_may_run(client);
}

static bool vblank_acts(const sw_client *client)
{
    bool native = (sw_vector_of(client, SW_VEC_VBLANK) & SW_NATIVE_BIT) != 0;
    return native ? !sw_vector_is_noop(client, SW_VEC_VBLANK) : sw_eu_may_run(client);
}

void sw_client_frame(sw_client *client, uint64_t now)
{
    if (!sw_turn_begin(client, now)) {
        return;
    }
    if (client->timer.deadline <= now) {
        client->timer.deadline = SW_NEVER;
        sw_event(client, SW_VEC_TIMER, NULL, 0);
        sw_exception_handle(client);
    }
    if (vblank_acts(client)) {
        client->counters.frames += vblank_runs_code(client);
        sw_event(client, SW_VEC_VBLANK, NULL, 0);
        sw_exception_handle(client);
    }
    sw_sendback_report(client);
    sw_turn_finish(client);
}

bool sw_client_wants_frames(const sw_client *client)
{
    bool reports =
        client->watches != NULL && client->watches_stale && client->status == SW_CLIENT_CONNECTED;
    return !sw_client_ended(client) && (reports || vblank_acts(client));
}

uint64_t sw_client_deadline(const sw_client *client)
{
    return sw_client_ended(client) ? SW_NEVER : client->timer.deadline;
}
