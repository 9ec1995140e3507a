#include "core/client/packet.h"

#include "core/client/budget.h"
#include "core/client/connection.h"
#include "core/client/event.h"
#include "core/client/io.h"
#include "core/client/media.h"
#include "core/client/sendback.h"
#include "core/client/span.h"

enum { WORD = sizeof(uint32_t), PACKET_WORK = 8, MAX_PACKAGE_DEPTH = 8 };

static uint32_t word_of(const sw_client *client, const sw_packet *packet, size_t index)
{
    return sw_packet_word(packet, index, sw_client_order(client));
}

static bool has_words(const sw_packet *packet, size_t least, size_t most)
{
    size_t count = packet->payload_size / WORD;
    return packet->payload_size % WORD == 0 && count >= least && count <= most;
}

/* Each apply function returns false, having done nothing, if its packet is malformed (O28). */

static bool apply_call(sw_client *client, const sw_packet *packet)
{
    if (!has_words(packet, 1, 1 + SW_MAX_CALL_ARGUMENTS)) {
        return false;
    }
    for (size_t i = 1; i < packet->payload_size / WORD; i++) {
        client->registers[i - 1] = word_of(client, packet, i);
    }
    sw_call(client, word_of(client, packet, 0));
    return true;
}

static bool apply_event(sw_client *client, const sw_packet *packet)
{
    if (!has_words(packet, 0, SIZE_MAX)) {
        return false;
    }
    for (size_t i = 0; i < packet->payload_size / WORD && i + 1 < SW_SCRATCH_REGISTERS; i++) {
        client->registers[i + 1] = word_of(client, packet, i);
    }
    sw_event_trigger(client, packet->param);
    return true;
}

static bool apply_data(sw_client *client, const sw_packet *packet)
{
    sw_name memory = SW_DATA_MEM;
    while (memory <= SW_REGISTER_MEM && sw_constant(client, memory) != packet->param) {
        memory++;
    }
    if (memory > SW_REGISTER_MEM || packet->payload_size < WORD) {
        return false;
    }
    sw_span span = sw_span_in(client, memory, word_of(client, packet, 0));
    uint32_t size = (uint32_t)packet->payload_size - WORD;
    if (size % span.width != 0) {
        return false;
    }
    uint32_t count = size / span.width;
    if (sw_span_covers(client, &span, count, SW_WRITE) && sw_budget_work(client, count)) {
        sw_span_unpack(client, &span, packet->payload + WORD, count);
        sw_connection_settle(client);
    }
    return true;
}

static bool apply_sendback(sw_client *client, const sw_packet *packet)
{
    if (!has_words(packet, 2, SIZE_MAX)) {
        return false;
    }
    if (packet->param == sw_constant(client, SW_MATTR_SENDBACK_ADD)) {
        sw_sendback_add(client, word_of(client, packet, 0), word_of(client, packet, 1));
    } else if (packet->param == sw_constant(client, SW_MATTR_SENDBACK_REMOVE)) {
        sw_sendback_remove(client, word_of(client, packet, 0));
    }
    return true;
}

static bool apply(sw_client *client, const sw_packet *packet)
{
    if (packet->cmd == sw_constant(client, SW_CMD_DATA)) {
        return apply_data(client, packet);
    }
    if (packet->cmd == sw_constant(client, SW_CMD_CALL)) {
        return apply_call(client, packet);
    }
    if (packet->cmd == sw_constant(client, SW_CMD_EVENT)) {
        return apply_event(client, packet);
    }
    if (packet->cmd == sw_constant(client, SW_CMD_SENDBACK)) {
        return apply_sendback(client, packet);
    }
    return true;
}

static void handle_plain(sw_client *client, const sw_packet *packet)
{
    const sw_hooks *hooks = &client->profile->hooks;
    bool shown = client->activity.package_depth == 0;
    if (shown && hooks->receiving != NULL) {
        hooks->receiving(client->user, packet);
    }
    if (!apply(client, packet)) {
        sw_connection_reject(client);
    }
    sw_exception_handle(client);
    if (shown && hooks->received != NULL) {
        hooks->received(client->user, packet);
    }
}

static void handle_encrypted(sw_client *client, const sw_packet *packet)
{
    sw_buffer plain = {0};
    sw_packet inner;
    if (sw_media_unwrap(client, packet, &plain, &inner)) {
        handle_plain(client, &inner);
    } else {
        sw_connection_reject(client);
        sw_exception_handle(client);
    }
    sw_buffer_free(&plain);
}

static void handle(sw_client *client, const sw_packet *packet)
{
    if (!sw_budget_work(client, PACKET_WORK)) {
        return;
    }
    /* To a device without encryption, a CryptPacket is one more unknown kind. */
    if (packet->cmd == sw_constant(client, SW_CMD_CRYPT) &&
        sw_feature(client, SW_FV_HAS_ENCRYPTION) != 0) {
        handle_encrypted(client, packet);
    } else {
        handle_plain(client, packet);
    }
}

void sw_packet_receive(sw_client *client, const sw_packet *packet)
{
    sw_io_add(client, SW_IO_BYTESRECV, SW_HEADER_SIZE + packet->payload_size);
    handle(client, packet);
}

bool sw_packet_handle_package(sw_client *client, const uint8_t *bytes, size_t size)
{
    sw_activity *activity = &client->activity;
    if (activity->package_depth == MAX_PACKAGE_DEPTH) {
        sw_raise(client, SW_EXCP_NATIVE_CALL);
        return false;
    }
    sw_origin caller = activity->origin;
    activity->origin = (sw_origin){.native = SW_NO_NAME};
    activity->package_depth++;
    sw_packet packet;
    for (size_t used = 0; used < size && !sw_client_ended(client) &&
                          sw_packet_parse(bytes + used, size - used, &packet) == SW_FRAME_WHOLE;
         used += SW_HEADER_SIZE + packet.payload_size) {
        handle(client, &packet);
    }
    activity->package_depth--;
    activity->origin = caller;
    return !sw_client_ended(client);
}
