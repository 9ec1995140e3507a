/* IO memory and the timer. */
#ifndef SW_CLIENT_IO_H
#define SW_CLIENT_IO_H

#include "core/client/state.h"

/* Works out which slot each offset of the world's constants reaches. */
void sw_io_lay_out(sw_world *world);

void sw_io_init(sw_client *client);

/* Restores the registers that a reset does not spare, and disarms the timer (O27). */
void sw_io_restore(sw_client *client);
void sw_io_clear_sram(sw_client *client);

/* A gap between a port's registers reads as zero, and ignores writes. A write to IO_NETSTATE only
 * takes effect at sw_connection_settle. */
uint32_t sw_io_read(const sw_client *client, uint32_t offset);
void sw_io_write(sw_client *client, uint32_t offset, uint32_t value);

static inline uint32_t sw_io_timer(const sw_client *client)
{
    return (uint32_t)client->now + client->timer.offset;
}

static inline void sw_io_add(sw_client *client, sw_name counter, uint64_t amount)
{
    sw_io_set(client, counter, sw_io_get(client, counter) + (uint32_t)amount);
}

#endif
