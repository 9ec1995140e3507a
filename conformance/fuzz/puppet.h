/* Our own client, in this process, driven by packets alone and with its clock at a standstill. */
#ifndef CONFORMANCE_FUZZ_PUPPET_H
#define CONFORMANCE_FUZZ_PUPPET_H

#include "conformance/script/target.h"
#include "core/client.h"

/* An exception's event overwrites so many registers. */
enum { EVENT_REGISTERS = 4 };

/* What its IO_TIMER reads: a number that stands out, so that the timer is known in an event. */
#define PUPPET_TIMER 0x71DE7A9BU

typedef struct {
    const sw_constants *constants;
    sw_profile profile;
    sw_client *client;
    sw_buffer scratch;

    /* As they were when the last exception was raised. */
    uint32_t stopped_at;
    uint32_t low[EVENT_REGISTERS];
} puppet;

/* It takes the byte order of `like`. It must not move. */
void puppet_init(puppet *self, sw_world *world, const target *like);
void puppet_free(puppet *self);

/* Hands it packets, and appends its answers to `answers` unless that is NULL. */
void puppet_send(puppet *self, const uint8_t *packets, size_t size, sw_buffer *answers);

/* 0 where there is no such element. */
uint32_t puppet_peek(const puppet *self, place at);
void puppet_poke(puppet *self, place at, uint32_t value);

/* What IO_EXCP_EX holds, or SW_NO_NAME. */
sw_name puppet_exception(const puppet *self);
void puppet_clear_exception(puppet *self);

/* Calls a native function with the registers as they are. */
void puppet_call(puppet *self, sw_name native);

/* Runs the one instruction at `pc`, and returns the address of the next. The instruction must
 * neither raise nor use the stack, which does not outlast it. */
uint32_t puppet_step(puppet *self, uint32_t pc);

#endif
