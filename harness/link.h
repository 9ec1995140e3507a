/* The server's end of one connection: queues, framing, encryption and the trace. It never blocks.
 */
#ifndef HARNESS_LINK_H
#define HARNESS_LINK_H

#include "core/cipher.h"
#include "core/constants.h"

#include <stdio.h>

typedef struct {
    const sw_constants *constants;
    FILE *trace; /* or NULL */
    sw_order order;
    int socket; /* -1 when closed */
    bool ended; /* the client has closed its side */
    sw_cipher *cipher;
    sw_buffer out;
    size_t out_sent;
    sw_buffer in;
    size_t in_taken;
    sw_buffer decrypted;
} wire_link;

typedef enum {
    LINK_PACKET,
    LINK_EMPTY,
    LINK_BROKEN, /* bad framing */
    LINK_GARBLED /* not encrypted as the session says */
} link_status;

/* Takes over a connected socket. `constants` and `trace` are set beforehand. */
void wire_link_open(wire_link *link, int socket);
void wire_link_close(wire_link *link);

/* Takes over the cipher, or NULL for none, for all packets from here on in both directions. */
void wire_link_set_cipher(wire_link *link, sw_cipher *cipher);

/* Appends packets to `wire` as they would travel. Bytes that do not frame go as they are. */
void wire_link_encode(wire_link *link, const sw_buffer *packets, bool plain, sw_buffer *wire);

/* Queues packets, or bytes from wire_link_encode. */
void wire_link_send(wire_link *link, const sw_buffer *packets);
void wire_link_send_bytes(wire_link *link, const uint8_t *bytes, size_t size);

/* Each does what the socket allows now. */
void wire_link_write(wire_link *link);
void wire_link_read(wire_link *link);

/* The next packet that has come whole, decrypted, and valid until the next call. */
link_status wire_link_next(wire_link *link, sw_packet *packet, sw_error *error);

#endif
