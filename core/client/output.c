#include "core/client/output.h"

#include "core/client/budget.h"
#include "core/client/io.h"
#include "core/client/world.h"

enum { PACKET_WORK = 16, WORD = sizeof(uint32_t), MAX_SPARE_CAPACITY = 4096 };

/* Whether a packet may be appended. An idle client has no buffer, and borrows one. */
static bool begin(sw_client *client, size_t elements)
{
    if (client->status != SW_CLIENT_CONNECTED || !sw_budget_work(client, PACKET_WORK + elements)) {
        return false;
    }
    sw_world *world = client->world;
    if (client->output.data == NULL && world->spare_count > 0) {
        client->output = world->spare_outputs[--world->spare_count];
    }
    return true;
}

/* Finishes the packet that was appended at `start`. */
static void end(sw_client *client, size_t start)
{
    sw_buffer *output = &client->output;
    const sw_hooks *hooks = &client->profile->hooks;
    if (!output->failed) {
        sw_packet packet;
        if (hooks->sending != NULL && sw_packet_parse(output->data + start, output->size - start,
                                                      &packet) == SW_FRAME_WHOLE) {
            hooks->sending(client->user, &packet);
        }
        sw_media_wrap(client, output, start);
    }
    if (output->failed) {
        sw_budget_out_of_memory(client);
    }
    if (sw_client_ended(client) || !sw_budget_take(client, output->size - start)) {
        sw_buffer_truncate(output, start);
        return;
    }
    sw_io_add(client, SW_IO_BYTESSENT, output->size - start);
}

/* Appends a header and room for the payload, which it returns; NULL when out of memory. */
static uint8_t *append(sw_client *client, sw_name cmd, uint32_t param, size_t payload_size)
{
    size_t size = SW_HEADER_SIZE + payload_size;
    uint8_t *packet = sw_buffer_extend(&client->output, size);
    if (packet == NULL) {
        return NULL;
    }
    packet[0] = (uint8_t)sw_constant(client, cmd);
    packet[1] = (uint8_t)param;
    sw_wire_put(packet + 2, sizeof(uint16_t), SW_BIG_ENDIAN, (uint32_t)size);
    return packet + SW_HEADER_SIZE;
}

void sw_output_features(sw_client *client)
{
    if (begin(client, 4 * SW_FEATURE_COUNT)) {
        size_t start = client->output.size;
        sw_features_encode(&client->profile->features, client->constants, &client->output);
        end(client, start);
    }
}

void sw_output_event(sw_client *client, uint32_t event, const uint32_t *arguments, size_t count)
{
    if (!begin(client, count)) {
        return;
    }
    size_t start = client->output.size;
    sw_order order = sw_client_order(client);
    uint8_t *payload = append(client, SW_CMD_EVENT, event, count * WORD);
    for (size_t i = 0; payload != NULL && i < count; i++) {
        sw_wire_put(payload + i * WORD, WORD, order, arguments[i]);
    }
    end(client, start);
}

static size_t elements_per_packet(const sw_client *client, size_t width)
{
    size_t limit = sw_media_packet_limit(client);
    size_t fixed = SW_HEADER_SIZE + WORD;
    return limit >= fixed + width ? (limit - fixed) / width : 1;
}

void sw_output_data(sw_client *client, const sw_span *span, size_t first, size_t count)
{
    size_t most = elements_per_packet(client, span->width);
    for (size_t done = 0; done < count; done += most) {
        size_t length = count - done < most ? count - done : most;
        if (!begin(client, length)) {
            return;
        }
        size_t start = client->output.size;
        uint8_t *payload = append(client, SW_CMD_DATA, sw_constant(client, SW_DATA_MEM),
                                  WORD + length * span->width);
        if (payload != NULL) {
            uint32_t address = (uint32_t)(span->address + first + done);
            sw_wire_put(payload, WORD, sw_client_order(client), address);
            sw_span_pack(client, span, first + done, payload + WORD, length);
        }
        end(client, start);
    }
}

void sw_output_drop(sw_client *client)
{
    sw_buffer *output = &client->output;
    sw_world *world = client->world;
    sw_budget_give(client, output->size);
    client->output_sent = 0;
    if (output->data == NULL || world->spare_count == SW_SPARE_OUTPUTS || output->failed ||
        output->capacity > MAX_SPARE_CAPACITY) {
        sw_buffer_free(output);
        return;
    }
    sw_buffer_truncate(output, 0);
    world->spare_outputs[world->spare_count++] = *output;
    *output = (sw_buffer){0};
}

const uint8_t *sw_client_output(const sw_client *client, size_t *size)
{
    *size = client->output.size - client->output_sent;
    return *size > 0 ? client->output.data + client->output_sent : NULL;
}

void sw_client_output_sent(sw_client *client, size_t size)
{
    sw_buffer *output = &client->output;
    if (size >= output->size - client->output_sent) {
        sw_output_drop(client);
        return;
    }
    client->output_sent += size;
    /* Moving the rest down only when it is the smaller part keeps slow reading linear. */
    if (client->output_sent >= output->size / 2) {
        sw_buffer_consume(output, client->output_sent);
        sw_budget_give(client, client->output_sent);
        client->output_sent = 0;
    }
}
