#include "harness/link.h"

#include "core/describe.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

enum { READ_SIZE = 65536 };

static void turn_on(int socket, int option)
{
    int on = 1;
    setsockopt(socket, IPPROTO_TCP, option, &on, sizeof on);
}

void wire_link_open(wire_link *link, int socket)
{
    link->socket = socket;
    turn_on(socket, TCP_NODELAY);
}

void wire_link_close(wire_link *link)
{
    if (link->socket >= 0) {
        /* A keeper that is just being forked may hold a copy, so close alone is not enough. */
        shutdown(link->socket, SHUT_RDWR);
        close(link->socket);
    }
    sw_cipher_free(link->cipher);
    sw_buffer_free(&link->out);
    sw_buffer_free(&link->in);
    sw_buffer_free(&link->decrypted);
    *link = (wire_link){
        .constants = link->constants, .trace = link->trace, .order = link->order, .socket = -1};
}

void wire_link_set_cipher(wire_link *link, sw_cipher *cipher)
{
    sw_cipher_free(link->cipher);
    link->cipher = cipher;
}

static void trace(const wire_link *link, char direction, const sw_packet *packet, bool encrypted)
{
    if (link->trace != NULL) {
        sw_buffer line = {0};
        sw_packet_describe(packet, link->constants, link->order, &line);
        fprintf(link->trace, "%c %s%s\n", direction, sw_buffer_text(&line),
                encrypted ? "  (encrypted)" : "");
        sw_buffer_free(&line);
    }
}

void wire_link_encode(wire_link *link, const sw_buffer *packets, bool plain, sw_buffer *wire)
{
    size_t at = 0;
    sw_packet packet;
    while (at < packets->size &&
           sw_packet_parse(packets->data + at, packets->size - at, &packet) == SW_FRAME_WHOLE) {
        size_t start = wire->size;
        size_t size = SW_HEADER_SIZE + packet.payload_size;
        sw_buffer_append(wire, packets->data + at, size);
        if (link->cipher != NULL && !plain) {
            sw_cipher_wrap(link->cipher, link->constants->value[SW_CMD_CRYPT], wire, start);
        }
        trace(link, '>', &packet, wire->size > start + size);
        at += size;
    }
    if (at < packets->size) {
        sw_buffer_append(wire, packets->data + at, packets->size - at);
        if (link->trace != NULL) {
            fprintf(link->trace, "> %zu bytes that are no whole packet\n", packets->size - at);
        }
    }
}

void wire_link_send(wire_link *link, const sw_buffer *packets)
{
    wire_link_encode(link, packets, false, &link->out);
}

void wire_link_send_bytes(wire_link *link, const uint8_t *bytes, size_t size)
{
    sw_buffer_append(&link->out, bytes, size);
}

void wire_link_write(wire_link *link)
{
    if (link->out.size == 0) {
        return;
    }
    ssize_t sent = send(link->socket, link->out.data + link->out_sent,
                        link->out.size - link->out_sent, MSG_NOSIGNAL | MSG_DONTWAIT);
    /* After a failure the rest is dropped, and reading finds the end behind the last packets. */
    bool failed = sent < 0 && errno != EAGAIN && errno != EINTR;
    link->out_sent += sent > 0 ? (size_t)sent : 0;
    if (failed || link->out_sent == link->out.size) {
        sw_buffer_truncate(&link->out, 0);
        link->out_sent = 0;
    }
}

void wire_link_read(wire_link *link)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size = recv(link->socket, bytes, sizeof bytes, MSG_DONTWAIT);
    if (size <= 0) {
        link->ended = size == 0 || (errno != EAGAIN && errno != EINTR);
        return;
    }
    sw_buffer_consume(&link->in, link->in_taken);
    link->in_taken = 0;
    sw_buffer_append(&link->in, bytes, (size_t)size);
    /* A port that leaves Nagle's algorithm on would else wait 40 ms for each acknowledgement. */
    turn_on(link->socket, TCP_QUICKACK);
}

static bool decrypt(wire_link *link, sw_packet *packet, sw_error *error)
{
    bool encrypted = packet->cmd == link->constants->value[SW_CMD_CRYPT];
    if (encrypted != (link->cipher != NULL)) {
        return sw_fail(error, encrypted ? "a CryptPacket outside a session"
                                        : "a plain packet during a session");
    }
    if (!encrypted) {
        return true;
    }
    sw_packet outer = *packet;
    if (!sw_cipher_unwrap(link->cipher, &outer, &link->decrypted, packet, error)) {
        return false;
    }
    size_t size = SW_HEADER_SIZE + packet->payload_size;
    bool padded = link->decrypted.size - size < sizeof(uint64_t);
    for (size_t i = size; i < link->decrypted.size; i++) {
        padded = padded && link->decrypted.data[i] == 0;
    }
    return padded || sw_fail(error, "a CryptPacket with more than zero padding after its packet");
}

link_status wire_link_next(wire_link *link, sw_packet *packet, sw_error *error)
{
    size_t waiting = link->in.size - link->in_taken;
    sw_frame frame = waiting == 0
                         ? SW_FRAME_PARTIAL
                         : sw_packet_parse(link->in.data + link->in_taken, waiting, packet);
    if (frame == SW_FRAME_PARTIAL) {
        return LINK_EMPTY;
    }
    if (frame == SW_FRAME_BROKEN) {
        sw_error_set(error, "the client sent a packet whose SIZE is less than its header");
        return LINK_BROKEN;
    }
    link->in_taken += SW_HEADER_SIZE + packet->payload_size;
    if (!decrypt(link, packet, error)) {
        return LINK_GARBLED;
    }
    trace(link, '<', packet, link->cipher != NULL);
    return LINK_PACKET;
}
