/* Ranges of memory whose changes are reported to the server (O18). */
#ifndef SW_CLIENT_SENDBACK_H
#define SW_CLIENT_SENDBACK_H

#include "core/client/state.h"

/* Raises EXCP_MEM_READ if the range is illegal. */
void sw_sendback_add(sw_client *client, uint32_t address, uint32_t count);
void sw_sendback_remove(sw_client *client, uint32_t address);
void sw_sendback_remove_bank(sw_client *client, uint8_t bank);
void sw_sendback_clear(sw_client *client);

/* Sends each run of elements that has changed since it was last sent. */
void sw_sendback_report(sw_client *client);

#endif
