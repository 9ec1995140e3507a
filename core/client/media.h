/* The client's resources, images, sounds and encryption, as the rest of the client sees them. */
#ifndef SW_CLIENT_MEDIA_H
#define SW_CLIENT_MEDIA_H

#include "core/client.h"

/* One client's part. `client->media` is NULL until a native function needs it, and everything here
 * accepts that. */
typedef struct sw_media sw_media;

/* The resource content of a world, `world->contents`. NULL when out of memory. */
typedef struct sw_content_pool sw_content_pool;
sw_content_pool *sw_content_pool_new(void);
void sw_content_pool_free(sw_content_pool *pool);

void sw_media_free(sw_client *client);

/* For every reset, with CALL_RESET's flags. */
void sw_media_reset(sw_client *client, uint32_t flags);

/* Resource memory; its size is 0 when there is none. The bytes may move at any write to them,
 * native function or reset. */
const uint8_t *sw_media_memory(const sw_client *client, size_t *size);

/* Writes within resource memory, from bytes that lie outside it. False if that ended the client. */
bool sw_media_memory_write(sw_client *client, size_t offset, const uint8_t *bytes, size_t size);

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
