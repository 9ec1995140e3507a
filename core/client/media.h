/* The client's resources, images, sounds and encryption, as the rest of the client sees them. */
#ifndef SW_CLIENT_MEDIA_H
#define SW_CLIENT_MEDIA_H

#include "core/client.h"
#include "core/media/content.h"

/* One client's part. `client->media` is NULL until a native function needs it, and everything here
 * accepts that. */
typedef struct sw_media sw_media;

void sw_media_free(sw_client *client);

/* For every reset, with CALL_RESET's flags. */
void sw_media_reset(sw_client *client, uint32_t flags);

/* Resource memory; its size is 0 when there is none. The bytes may move at any write to them,
 * native function or reset. */
const uint8_t *sw_media_memory(const sw_client *client, size_t *size);

/* Writes within resource memory, from bytes that lie outside it. False if that ended the client. */
bool sw_media_memory_write(sw_client *client, size_t offset, const uint8_t *bytes, size_t size);

/* For multicalls: CALL_RENDER_IMAGE of this image's tiles below the number returned raises nothing
 * and changes only R[0]. It is 0 on a client that draws. */
uint32_t sw_media_unseen_tiles(const sw_client *client, uint32_t image);

/* The largest packet that can be sent, which is less in a session. */
size_t sw_media_packet_limit(const sw_client *client);

/* In a session, turns the packet that runs from `start` to the end of `out` into a CryptPacket. */
void sw_media_wrap(sw_client *client, sw_buffer *out, size_t start);

/* Decrypts a CryptPacket into `plain`, which `inner` then points into. False if it is malformed, or
 * no session can read it. */
bool sw_media_unwrap(sw_client *client, const sw_packet *packet, sw_buffer *plain,
                     sw_packet *inner);

/* For when a connection ends or starts. */
void sw_media_end_session(sw_client *client);

#endif
