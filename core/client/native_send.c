/* The native functions that send to the server. */
#include "core/client/io.h"
#include "core/client/native.h"
#include "core/client/output.h"

enum { FIRST_USER_ARGUMENT = 2 };

void sw_native_send_event(sw_client *client)
{
    const uint32_t *r = client->registers;
    const uint32_t words[] = {sw_io_timer(client), r[1], r[2], r[3]};
    sw_output_event(client, r[0], words, sizeof words / sizeof *words);
}

void sw_native_send_user_event(sw_client *client)
{
    const uint32_t *r = client->registers;
    if (r[1] > SW_REGISTER_COUNT - FIRST_USER_ARGUMENT) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return;
    }
    sw_output_event(client, r[0], &r[FIRST_USER_ARGUMENT], r[1]);
}

void sw_native_send_data(sw_client *client)
{
    sw_span span = sw_span_at(client, client->registers[0]);
    uint32_t count = client->registers[1];
    if (sw_span_check(client, &span, count, SW_READ)) {
        sw_output_data(client, &span, 0, count);
    }
}
