/* Moves bytes between a member's socket and its client, and counts them. */
#ifndef LOADGEN_ENGINE_TRANSFER_H
#define LOADGEN_ENGINE_TRANSFER_H

#include "loadgen/engine/state.h"

/* One read. False, with the cause, if the connection is of no further use. */
bool transfer_read(member *self, load_error *cause);

/* One write, if there is output. A broken connection is left for a read to find, since the
 * server's last packets may hold a redirect. */
void transfer_write(member *self);

/* For a caller that makes many members' calls at once. A read, into `room` of READ_SIZE bytes, is
 * left as the connection's `ahead` for transfer_read to take. A write is handed to transfer_wrote
 * before the client's next turn. */
socket_call transfer_plan_read(const member *self, uint8_t *room);
socket_call transfer_plan_write(const member *self);
void transfer_wrote(member *self, socket_call *write);

/* While a write is short: stops reading if too much output waits, as a device that blocks on its
 * socket would. A server that asks and never reads then costs little memory. */
void transfer_hold_back(member *self);

/* For sw_hooks, whose `user` is the member. */
void transfer_packet_received(void *user, const sw_packet *packet);
void transfer_packet_sending(void *user, const sw_packet *packet);

#endif
