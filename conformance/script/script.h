/* A vector worked out for one client: what to send, and what must come back.
 *
 * It is a run of segments, each closed by a barrier, so that answers can be told apart though all
 * of them are sent at once. Only a segment that has something to wait for holds up the rest. */
#ifndef CONFORMANCE_SCRIPT_SCRIPT_H
#define CONFORMANCE_SCRIPT_SCRIPT_H

#include "conformance/script/sequence.h"

typedef struct {
    place shown;      /* as the vector names it */
    uint32_t address; /* at which the client reports it */
    element expected;
    bool listed; /* by the vector, rather than held to be unchanged */
} check;

typedef struct {
    uint32_t first;
    uint32_t count;
} range;

typedef struct {
    uint32_t number;
    bool has_arguments;
    sequence arguments;
} expected_event;

typedef struct {
    expected_event *items;
    size_t count;
} event_list;

typedef enum {
    THEN_NOTHING,
    THEN_CLOSES,
    THEN_RECONNECTS,
    THEN_STAYS_AWAY,
    THEN_EXITS,
    THEN_REDIRECTS
} aftermath;

typedef enum {
    SESSION_SAME,
    SESSION_NONE,
    SESSION_RSA,
    SESSION_UNKNOWN,
    SESSION_WRAPPED,
    SESSION_BLOWFISH
} session;

/* What must come in answer to a step's action. */
typedef struct {
    event_list events;
    event_list results;
    bool more_events;
    sequence no_events;
    range *watched; /* may be reported */
    size_t watched_count;
    range *silent;
    size_t silent_count;
    sequence payload;
    bool counts_features;
    uint32_t features;
    uint32_t frames;
    bool wait;
    aftermath then;
    uint32_t redirect_ip;
} answers;

/* How a step's action is sent. */
typedef struct {
    size_t action_start; /* in the packets; the step's writes come before */
    size_t split;
    size_t trickle;
    uint64_t pause;
    bool disconnect;
    bool plain;
    session session;
    sw_buffer key;
    uint32_t seed;
    const char *ask;
    const char *confirm;
    sw_buffer after; /* packets for when the wait is over */
} delivery;

typedef enum { ROLE_SETUP, ROLE_ACTION, ROLE_READ, ROLE_CLEANUP } segment_role;

typedef struct {
    segment_role role;
    scope *names; /* its case */
    size_t step;  /* from 1; 0 in a vector of one step, and outside any */
    sw_buffer packets;
    check *checks;
    size_t check_count;
    uint8_t widths[SW_BANK_COUNT]; /* of each bank, for reading DataPackets */
    const json_t *assertion;
    delivery how;
    answers wanted;
} segment;

/* What a run may do to the client. */
typedef struct {
    bool may_end; /* someone starts it again */
    bool may_redirect;
    bool has_loopback_doors;
    uint16_t side_port;
} liberties;

typedef struct {
    workshop shop;
    scope **cases; /* those that run */
    size_t case_count;
    segment **segments;
    size_t count;
    bool shared; /* some case starts from another's state, checked in full only later */
    char *skip;  /* why the first case that does not run was left out */
} script;

/* With `isolate`, each case gets the whole set-up and the whole final check. It fails on a fault in
 * the vector. Free it even then; it must not move. */
bool script_compile(script *self, const target *client, const vector *source,
                    const liberties *allowed, uint64_t seed, bool isolate, sw_error *error);
void script_free(script *self);

/* Whether all before it must be answered before it is sent. */
bool segment_waits(const segment *self);

#endif
