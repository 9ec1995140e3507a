/* What a member does once it is connected: press keys on a schedule, or follow a scenario. The
 * caller ends the member's turn afterwards. Only `turned` and `act` give the client input. */
#ifndef LOADGEN_ENGINE_DRIVER_H
#define LOADGEN_ENGINE_DRIVER_H

#include "loadgen/engine/state.h"

struct driver {
    /* A session begins, and ends with all of its actions accounted for. */
    void (*open)(member *self);
    void (*close)(member *self);

    /* The member has become ready, or the plan has been released. */
    void (*resume)(member *self);

    /* The connection has gone, other than by a step; `faulted` if that was an error. */
    void (*cut_off)(member *self, bool faulted);

    /* A packet of the protocol has been handled, after set-up. */
    void (*heard)(member *self, const sw_packet *packet);

    /* The client has had a read or a frame. */
    void (*turned)(member *self);

    /* TIMER_ACT and TIMER_EXPIRE. */
    void (*act)(member *self);
    void (*expire)(member *self);

    /* Whether it awaits an answer; and whether it does that, or has yet to do something that was
     * planned before its stop. */
    bool (*is_awaiting)(const member *self);
    bool (*is_busy)(const member *self);
};

extern const driver plain_driver;
extern const driver script_driver;

#endif
