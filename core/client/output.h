/* Packets for the server. What is sent while there is no connection is dropped. */
#ifndef SW_CLIENT_OUTPUT_H
#define SW_CLIENT_OUTPUT_H

#include "core/client/span.h"

void sw_output_features(sw_client *client);
void sw_output_event(sw_client *client, uint32_t event, const uint32_t *arguments, size_t count);

/* Sends elements of a checked span, in as many DataPackets as the device's limit takes. */
void sw_output_data(sw_client *client, const sw_span *span, size_t first, size_t count);

/* Discards what has not been sent. */
void sw_output_drop(sw_client *client);

#endif
