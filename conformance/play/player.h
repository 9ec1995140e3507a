/* The state of one play, and the traffic that carries it: barriers out, answers in. */
#ifndef CONFORMANCE_PLAY_PLAYER_H
#define CONFORMANCE_PLAY_PLAYER_H

#include "conformance/play/play.h"

typedef enum {
    FLOW_GOING,
    FLOW_SILENT, /* nothing came by the deadline */
    FLOW_CLOSED,
    FLOW_BROKEN,  /* the outcome's reason says how */
    FLOW_GARBLED, /* likewise */
    FLOW_ENDED,   /* the outcome is settled, and nothing more can be played */
    FLOW_INTERRUPTED
} flow;

typedef struct {
    stage *venue;
    const target *target;
    const script *plan;
    outcome *out;
    sw_buffer *inboxes; /* one for each segment */
    size_t sent;        /* segments whose barrier has been sent */
    size_t done;        /* segments that have been answered and judged */
    size_t failed_at;
    const scope *last_failed_case;
    uint32_t first_nonce;
    uint32_t pings_sent;
    uint32_t pings_answered;
    uint64_t started;
    const segment *switching; /* its cipher takes hold at the result that is awaited */
} player;

/* How long to wait for an answer. */
uint64_t player_timeout(const player *self);

/* Each queues a call that the client answers with a nonce. A ping closes no segment. */
void player_send_barrier(player *self);
void player_send_ping(player *self);
void barrier_send(wire_link *link, const target *client, sw_order order, uint32_t nonce);
bool barrier_matches(const sw_packet *packet, const target *client, uint32_t nonce);

/* Exchanges bytes until some packets have come and been dealt with. */
flow player_pump(player *self, uint64_t deadline);

/* Waits until every barrier and ping is answered. */
flow player_drain(player *self);

/* Judges the segment that is next to be done, and moves on. */
void player_judge(player *self);

/* Each records a verdict against the segment that is next to be done. */
void player_mismatch(player *self, const char *what, const char *expected, const char *seen);
void player_error(player *self, const char *format, ...) SW_PRINTF(2, 3);

#endif
