#include "core/client/reset.h"

#include "core/client/bank.h"
#include "core/client/io.h"
#include "core/client/media.h"
#include "core/client/output.h"
#include "core/client/program.h"
#include "core/client/sendback.h"
#include "core/client/vectors.h"

#include <string.h>

enum { RESET_WORK = 256 };

static void delete_memory(sw_client *client)
{
    sw_sendback_clear(client);
    sw_banks_restore(client);
    sw_io_restore(client);
    client->multicall.set = false;
    client->line_mode.open = false;
}

static void clear_registers(sw_client *client)
{
    memset(client->registers, 0, sizeof client->registers);
}

static void quit(sw_client *client)
{
    sw_client_end(client, SW_CAUSE_QUIT);
}

void sw_reset(sw_client *client, uint32_t flags)
{
    static const struct {
        sw_name flag;
        void (*apply)(sw_client *client);
    } parts[] = {
        {SW_RES_DELETE_MEMORY, delete_memory},
        {SW_RES_CLEAR_PROGRAM, sw_program_clear},
        {SW_RES_CLEAR_VECTORS, sw_vectors_restore},
        {SW_RES_CLEAR_REGISTERS, clear_registers},
        {SW_RES_CLEAR_SRAM, sw_io_clear_sram},
        {SW_RES_SEND_FEATURES, sw_output_features},
        {SW_RES_QUIT, quit},
    };
    if (!sw_budget_work(client, RESET_WORK)) {
        return;
    }
    if (client->profile->hooks.resetting != NULL) {
        client->profile->hooks.resetting(client->user);
    }
    sw_media_reset(client, flags);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if ((flags & sw_constant(client, parts[i].flag)) != 0) {
            parts[i].apply(client);
        }
    }
}
