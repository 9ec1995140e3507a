#include "core/client/io.h"

#include "core/client/world.h"

#include <string.h>

enum {
    START_MAX_CYCLES = 1000000,
    TIMER_SLOT = SW_IO_TIMER - SW_IO_APPID,
    TRIGGER_SLOT = SW_IO_TIMER_TRIGGER - SW_IO_APPID,
    NETSTATE_SLOT = SW_IO_NETSTATE - SW_IO_APPID,
    NO_SLOT = SW_IO_SLOT_COUNT
};

static void place(sw_world *world, sw_name name, unsigned slot, unsigned words)
{
    for (unsigned i = 0; i < words; i++) {
        uint32_t offset = world->constants.value[name] + i;
        sw_number_map_add(&world->io_slots, offset, slot + i);
        world->io_size = offset < world->io_size ? world->io_size : offset + 1;
    }
}

void sw_io_lay_out(sw_world *world)
{
    place(world, SW_IO_APPID, SW_IO_APPID_SLOT, SW_APPID_WORDS);
    place(world, SW_IO_SRAM, SW_IO_SRAM_SLOT, SW_SRAM_WORDS);
    for (sw_name name = SW_IO_APPID; name <= SW_IO_YDIVIDER; name++) {
        if (name != SW_IO_APPID && name != SW_IO_SRAM) {
            place(world, name, name - SW_IO_APPID, 1);
        }
    }
}

void sw_io_init(sw_client *client)
{
    client->timer.offset = 0U - (uint32_t)client->now;
    sw_io_set(client, SW_IO_NETSTATE, sw_constant(client, SW_NS_CONNECTING));
    sw_io_restore(client);
}

static bool survives_reset(sw_name name)
{
    return name == SW_IO_SERVERIP || name == SW_IO_SERVERPORT || name == SW_IO_NETSTATE ||
           name == SW_IO_BYTESSENT || name == SW_IO_BYTESRECV;
}

void sw_io_restore(sw_client *client)
{
    /* IO_APPID, IO_SRAM and IO_TIMER survive by being kept elsewhere than their names' slots. */
    for (sw_name name = SW_IO_APPID; name <= SW_IO_YDIVIDER; name++) {
        if (!survives_reset(name)) {
            sw_io_set(client, name, 0);
        }
    }
    sw_io_set(client, SW_IO_MAXCYCLES, START_MAX_CYCLES);
    sw_io_set(client, SW_IO_CLIPX1, sw_feature(client, SW_FV_SCREEN_WIDTH));
    sw_io_set(client, SW_IO_CLIPY1, sw_feature(client, SW_FV_SCREEN_HEIGHT));
    sw_io_set(client, SW_IO_XDIVIDER, 1);
    sw_io_set(client, SW_IO_YDIVIDER, 1);
    client->timer.deadline = SW_NEVER;
}

void sw_io_clear_sram(sw_client *client)
{
    memset(&client->io[SW_IO_SRAM_SLOT], 0, SW_SRAM_WORDS * sizeof *client->io);
}

/* A trigger up to 2^31 microseconds behind the timer is due at once (O24). */
static void arm_timer(sw_client *client)
{
    int32_t ahead = (int32_t)(sw_io_get(client, SW_IO_TIMER_TRIGGER) - sw_io_timer(client));
    client->timer.deadline = client->now + (ahead > 0 ? (uint64_t)ahead : 0);
}

uint32_t sw_io_read(const sw_client *client, uint32_t offset)
{
    unsigned slot = sw_number_map_get(&client->world->io_slots, offset, NO_SLOT);
    if (slot == TIMER_SLOT) {
        return sw_io_timer(client);
    }
    return slot != NO_SLOT ? client->io[slot] : 0;
}

void sw_io_write(sw_client *client, uint32_t offset, uint32_t value)
{
    unsigned slot = sw_number_map_get(&client->world->io_slots, offset, NO_SLOT);
    switch (slot) {
    case NO_SLOT:
        break;
    case TIMER_SLOT:
        client->timer.offset = value - (uint32_t)client->now;
        if (client->timer.deadline != SW_NEVER) {
            arm_timer(client);
        }
        break;
    case TRIGGER_SLOT:
        client->io[slot] = value;
        arm_timer(client);
        break;
    case NETSTATE_SLOT:
        client->activity.netstate = value;
        client->activity.netstate_written = true;
        break;
    default:
        client->io[slot] = value;
    }
}
