/* A client's life, and what its host may read of it. */
#include "core/client/bank.h"
#include "core/client/io.h"
#include "core/client/output.h"
#include "core/client/program.h"
#include "core/client/sendback.h"
#include "core/client/span.h"
#include "core/client/world.h"

#include <stdlib.h>

sw_client *sw_client_new(sw_world *world, const sw_profile *profile, sw_store *store, void *user,
                         uint64_t now)
{
    sw_client *client = malloc(sizeof *client);
    if (client == NULL) {
        return NULL;
    }
    *client = (sw_client){
        .world = world,
        .constants = &world->constants,
        .profile = profile,
        .user = user,
        .status = SW_CLIENT_CONNECTING,
        .now = now,
        .memory_left = profile->budget.memory_bytes,
        .activity = {.origin = {.native = SW_NO_NAME}},
        .vectors = sw_block_hold(world->start_vectors),
        .store = store,
    };
    client->program.size = sw_feature_or(client, SW_FV_PROGRAM_SIZE, SW_DEFAULT_PROGRAM_SIZE);
    sw_io_init(client);
    /* Under too small a budget the client ends at once, which tells its host more than NULL. */
    if (sw_budget_take(client, sizeof *client + SW_VECTOR_COUNT * sizeof *client->vectors)) {
        sw_banks_restore(client);
    }
    return client;
}

void sw_client_free(sw_client *client)
{
    if (client == NULL) {
        return;
    }
    sw_media_free(client);
    sw_sendback_clear(client);
    sw_banks_free(client);
    sw_program_clear(client);
    sw_block_release(client->vectors);
    sw_output_drop(client);
    sw_buffer_free(&client->input);
    free(client);
}

void sw_client_end(sw_client *client, sw_cause cause)
{
    if (!sw_client_ended(client)) {
        client->status = SW_CLIENT_ENDED;
        client->cause = cause;
        client->work_left = 0;
    }
}

sw_client_status sw_client_state(const sw_client *client)
{
    return client->status;
}

sw_cause sw_client_cause(const sw_client *client)
{
    return client->cause;
}

const char *sw_cause_text(sw_cause cause)
{
    static const char *const texts[] = {
        [SW_CAUSE_NONE] = "no cause",
        [SW_CAUSE_ASKED] = "asked to disconnect",
        [SW_CAUSE_MALFORMED] = "malformed packet",
        [SW_CAUSE_QUIT] = "asked to quit",
        [SW_CAUSE_FATAL_EXCEPTION] = "fatal exception",
        [SW_CAUSE_MEMORY_BUDGET] = "memory budget passed",
        [SW_CAUSE_WORK_BUDGET] = "work budget passed",
    };
    return texts[cause];
}

sw_counters sw_client_counters(const sw_client *client)
{
    return client->counters;
}

void sw_client_server(const sw_client *client, uint32_t *ip, uint32_t *port)
{
    *ip = sw_io_get(client, SW_IO_SERVERIP);
    *port = sw_io_get(client, SW_IO_SERVERPORT);
}

bool sw_client_peek(const sw_client *client, sw_name memory, uint32_t offset, uint32_t *value)
{
    sw_span span = sw_span_in(client, memory, offset);
    if (span.room == 0) {
        return false;
    }
    sw_span_load(client, &span, 0, value, 1);
    return true;
}
