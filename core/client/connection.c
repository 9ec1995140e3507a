#include "core/client/connection.h"

#include "core/client/budget.h"
#include "core/client/event.h"
#include "core/client/media.h"
#include "core/client/output.h"
#include "core/client/packet.h"
#include "core/client/reset.h"
#include "core/client/turn.h"
#include "core/client/vectors.h"

enum { MICROSECONDS_PER_MILLISECOND = 1000 };

static void discard_input(sw_client *client, sw_buffer *input)
{
    sw_budget_give(client, input->size);
    sw_buffer_free(input);
}

static void enter(sw_client *client, sw_client_status status, sw_cause cause)
{
    static const sw_name netstates[] = {
        [SW_CLIENT_OFFLINE] = SW_NS_DISCONNECTED,
        [SW_CLIENT_CONNECTING] = SW_NS_CONNECTING,
        [SW_CLIENT_CONNECTED] = SW_NS_CONNECTED,
    };
    if (client->status == status || sw_client_ended(client)) {
        return;
    }
    const uint32_t netstate = sw_constant(client, netstates[status]);
    client->status = status;
    client->cause = cause;
    sw_io_set(client, SW_IO_NETSTATE, netstate);
    discard_input(client, &client->input);
    sw_media_end_session(client);
    if (status == SW_CLIENT_CONNECTED) {
        sw_output_drop(client);
        sw_output_features(client);
    }
    if (!sw_vector_is_noop(client, SW_VEC_NETSTATE)) {
        sw_event(client, SW_VEC_NETSTATE, &netstate, 1);
    } else if (status == SW_CLIENT_CONNECTING) {
        sw_reset(client, SW_FULL_RESET);
    }
}

void sw_connection_reject(sw_client *client)
{
    if (client->status == SW_CLIENT_CONNECTED) {
        enter(client, SW_CLIENT_CONNECTING, SW_CAUSE_MALFORMED);
    }
}

void sw_connection_obey(sw_client *client, uint32_t netstate)
{
    if (netstate == sw_constant(client, SW_NS_DISCONNECTED)) {
        enter(client, SW_CLIENT_OFFLINE, SW_CAUSE_ASKED);
    } else if (netstate == sw_constant(client, SW_NS_CONNECTING)) {
        enter(client, SW_CLIENT_CONNECTING, SW_CAUSE_ASKED);
    } else if (netstate == sw_constant(client, SW_NS_RESET)) {
        sw_reset(client, SW_FULL_RESET);
    } else if (netstate == sw_constant(client, SW_NS_QUIT)) {
        sw_client_end(client, SW_CAUSE_QUIT);
    }
}

void sw_client_connected(sw_client *client, uint64_t round_trip, uint64_t now)
{
    /* A host may skip telling us of the loss of the connection before this one. */
    sw_client_disconnected(client, now);
    if (sw_turn_begin(client, now)) {
        sw_io_set(client, SW_IO_LATENCY, (uint32_t)(round_trip / MICROSECONDS_PER_MILLISECOND));
        enter(client, SW_CLIENT_CONNECTED, SW_CAUSE_NONE);
        sw_turn_finish(client);
    }
}

void sw_client_disconnected(sw_client *client, uint64_t now)
{
    if (client->status == SW_CLIENT_CONNECTED && sw_turn_begin(client, now)) {
        enter(client, SW_CLIENT_CONNECTING, SW_CAUSE_NONE);
        sw_turn_finish(client);
    }
}

/* Handles the whole packets at the start of `bytes`, and returns their size. */
static size_t receive_packets(sw_client *client, const uint8_t *bytes, size_t size)
{
    size_t limit = sw_feature_or(client, SW_FV_MAX_PACKET_SIZE, SW_MAX_PACKET_SIZE);
    size_t used = 0;
    while (used < size && client->status == SW_CLIENT_CONNECTED) {
        sw_packet packet = {0};
        sw_frame frame = sw_packet_parse(bytes + used, size - used, &packet);
        if (frame == SW_FRAME_BROKEN || SW_HEADER_SIZE + packet.payload_size > limit) {
            sw_connection_reject(client);
            break;
        }
        if (frame == SW_FRAME_PARTIAL) {
            break;
        }
        used += SW_HEADER_SIZE + packet.payload_size;
        sw_packet_receive(client, &packet);
    }
    return used;
}

static void keep_input(sw_client *client, const uint8_t *bytes, size_t size)
{
    if (size > 0 && client->status == SW_CLIENT_CONNECTED && sw_budget_take(client, size)) {
        sw_buffer_append(&client->input, bytes, size);
        if (client->input.failed) {
            sw_budget_out_of_memory(client);
        }
    }
}

/* Adds to the packet that arrived in part, as far as the end of its header or of itself, and
 * returns how many bytes that took. */
static size_t continue_packet(sw_client *client, const uint8_t *bytes, size_t size)
{
    sw_packet packet = {0};
    sw_packet_parse(client->input.data, client->input.size, &packet);
    size_t missing = SW_HEADER_SIZE + packet.payload_size - client->input.size;
    size_t taken = size < missing ? size : missing;
    keep_input(client, bytes, taken);

    /* The packet may end the connection, which discards the client's input. */
    sw_buffer input = client->input;
    client->input = (sw_buffer){0};
    if (receive_packets(client, input.data, input.size) > 0 ||
        client->status != SW_CLIENT_CONNECTED) {
        discard_input(client, &input);
    }
    client->input = input;
    return taken;
}

void sw_client_receive(sw_client *client, const uint8_t *bytes, size_t size, uint64_t now)
{
    if (size == 0 || !sw_turn_begin(client, now)) {
        return;
    }
    size_t used = 0;
    while (client->input.size > 0 && used < size) {
        used += continue_packet(client, bytes + used, size - used);
    }
    used += receive_packets(client, bytes + used, size - used);
    keep_input(client, bytes + used, size - used);
    sw_turn_finish(client);
}
