/* Follows a case's packets on our client, one instruction at a time, and objects to each
 * instruction or call whose outcome an open point could change. It works out no result itself.
 *
 * What it objects to is passed over, so that one pass finds most of what has to go. */
#ifndef CONFORMANCE_FUZZ_GUARD_GUARD_H
#define CONFORMANCE_FUZZ_GUARD_GUARD_H

#include "conformance/fuzz/allowance.h"
#include "conformance/fuzz/puppet.h"

enum { MULTICALL_ARGUMENTS = 6 };
#define NO_CODE UINT32_MAX

typedef struct {
    size_t step; /* from 0 */
    uint32_t pc; /* or NO_CODE for the step's own packet */
} site;

/* One reading or writing of a register or data address. */
typedef struct {
    site by;
    place at;
    uint32_t value;
    bool written;
} touch;

typedef struct {
    sw_name target; /* or SW_NO_NAME */
    uint32_t modes[MULTICALL_ARGUMENTS];
    uint32_t x_divider;
    uint32_t y_divider;
} multicall_setup;

typedef struct {
    const allowance *allowed;
    const sw_program *code;
    puppet client;
    model sure; /* a known cell holds the same on every faithful client */
    uint32_t bank_sizes[SW_BANK_COUNT];
    multicall_setup multicall;

    site now;
    bool objecting; /* to what is at `now` */
    size_t settled; /* touches that have taken place */

    /* Of the last step. */
    bool wrapped;
    bool raised;

    /* Of all steps so far. */
    site *objections;
    size_t objection_count;
    touch *touches;
    size_t touch_count;
    bool relies[RELIANCE_COUNT];
} guard;

/* It must not move. */
void guard_init(guard *self, sw_world *world, const allowance *allowed, const sw_program *code);
void guard_free(guard *self);

/* Takes the harness's set-up, or a step's writes. */
void guard_prepare(guard *self, const uint8_t *packets, size_t size);

/* Takes a step's CallPacket, and moves on to the next step. */
void guard_follow(guard *self, const sw_packet *call);

bool guard_is_sure(const guard *self, place at);

#endif
