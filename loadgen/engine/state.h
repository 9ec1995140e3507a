/* A running worker and its members, as the files of this folder share them. A "time" is read off
 * clock_now, and a "moment" is a point in the plan. Both are microseconds. */
#ifndef LOADGEN_ENGINE_STATE_H
#define LOADGEN_ENGINE_STATE_H

#include "loadgen/engine/connection.h"
#include "loadgen/engine/timers.h"
#include "loadgen/engine/watch.h"
#include "loadgen/engine/worker.h"
#include "support/clock.h"

/* How long after a client's stop, or the plan's end, what was due before it may still be done. */
#define GRACE (500 * MILLISECOND)

/* The most that a client is given in one turn, so that a flood on one cannot starve the rest. */
enum { READ_SIZE = 16 << 10 };

typedef struct worker worker;
typedef struct driver driver;
typedef struct troop troop;
typedef struct socket_round socket_round;

typedef enum {
    PHASE_ABSENT,  /* there is no session */
    PHASE_OFFLINE, /* it is not to connect */
    PHASE_BACKING_OFF,
    PHASE_CONNECTING,
    PHASE_SETTING_UP,
    PHASE_READY,
    PHASE_ENDED /* its client is gone, but actions are still planned for it */
} member_phase;

typedef enum {
    TIMER_LINK,   /* the end of a back-off, or a deadline for connecting or for set-up */
    TIMER_READ,   /* a slow reader may read again, or a choked one gives up */
    TIMER_WAKE,   /* its client's timer falls due, and needs a frame */
    TIMER_ACT,    /* its next action or step */
    TIMER_EXPIRE, /* its oldest action times out */
    TIMER_ROSTER, /* the plan starts it, stops it or drops its connection */
    TIMER_KINDS
} timer_kind;

/* A member's present connection, or attempt at one. Each time is 0 until it has come. */
typedef struct {
    bool has_bytes;   /* the server has sent something */
    bool was_reset;   /* as a write found out */
    bool choked;      /* it reads no more until the server has taken its output */
    uint64_t greeted; /* by the first packet */
    uint64_t started;
    uint64_t established;
    uint64_t last_heard; /* during set-up */
    uint64_t ready;
    uint32_t ip, port; /* IO_SERVERIP and IO_SERVERPORT when it started */
} attempt;

typedef struct {
    uint64_t wanted; /* the time from which the client needs frames, or SW_NEVER */
    uint64_t due;    /* the time of the next, or 0 while it is in no troop */
    uint32_t troop, index;
} frame_state;

/* One of the swarm: a place for a client's session. What every turn touches comes first. */
typedef struct {
    worker *worker;
    sw_client *client;
    void *course; /* the driver's own state */
    const population *population;
    member_phase phase;
    uint32_t slot;
    bool called;    /* its stop or a storm has come, and waits for its action to settle */
    bool dismissed; /* it is offline because IO_NETSTATE says so */
    bool opening;   /* see loadgen/engine/member.h for these two */
    bool present;
    bool failed;
    uint8_t streak;  /* connections in a row that did not last */
    uint8_t address; /* which of the target's it uses */
    uint8_t addresses_tried;
    sw_counters counted; /* what the report already holds */
    frame_state frame;
    attempt attempt;
    connection connection;

    uint64_t number; /* in the plan */
    plan_span span;
    uint64_t storm;  /* the moment of the next */
    uint64_t random; /* for jitter */
    sw_store *cache; /* its copy of a warm one */
} member;

struct worker {
    const worker_job *job;
    const load_plan *plan;
    const driver *driver;
    load_report *report;
    struct event_base *loop;
    uint64_t now; /* the time at which the present turn began */

    /* loadgen/engine/timeline.h */
    uint64_t origin; /* the time of moment 0 */
    uint64_t end;    /* the plan's, or the moment of an early stop */
    uint64_t deadline;
    uint64_t all_opened; /* when no member was opening any more, while holding; or 0 */
    uint64_t first_failure;
    uint64_t kept_up; /* when frames were last on time */
    uint64_t cpu_at_start;
    bool holding;
    bool arrived;
    bool putting_off; /* a scenario's steps wait, so that the rest of the clients can start */
    bool stopping;
    bool has_ended; /* the moment `end` has passed */
    bool done;

    /* Timers, and their turns between those of the sockets. */
    timers agenda; /* slot * TIMER_KINDS + kind */
    timers frames; /* by troop */
    troop *troops; /* loadgen/engine/frames.h */
    uint64_t next_launch, next_beat, last_beat, next_snapshot;
    uint64_t sockets_until; /* timers have had their slice, and wait until then */
    socket_round *round;    /* loadgen/engine/round.h */

    /* loadgen/engine/roster.h */
    member *members;
    uint32_t room, used;
    uint32_t *vacant;
    uint32_t vacant_count;
    uint64_t launched; /* how many of its share of the clients have had their first start */
    uint64_t opening, connected, in_flight;

    /* What its members have learnt of the server. */
    uint8_t address;
    uint64_t greetings, last_greeting, greeting_delay;
    uint64_t last_heard;
    bool chatty, taciturn;

    const member *sampled;  /* whose screen is wanted, or NULL */
    traffic_counts traffic; /* since the last beat */
    watch watch;
    bool warned[LOAD_ERROR_COUNT];
    bool is_command[UINT8_MAX + 1];
    uint8_t input[READ_SIZE];
};

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t later(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* The time from `from` to `to`, or 0 if that runs backwards. */
static inline uint64_t elapsed(uint64_t from, uint64_t to)
{
    return to > from ? to - from : 0;
}

static inline void member_prefetch(const member *self)
{
    __builtin_prefetch(self);
    __builtin_prefetch(&self->frame);
    __builtin_prefetch(&self->attempt);
    __builtin_prefetch(&self->connection);
}

static inline uint32_t member_timer_id(const member *self, timer_kind kind)
{
    return self->slot * TIMER_KINDS + kind;
}

/* SW_NEVER cancels it. */
static inline void member_set_timer(member *self, timer_kind kind, uint64_t time)
{
    timers_set(&self->worker->agenda, member_timer_id(self, kind), time);
}

static inline uint64_t member_timer(const member *self, timer_kind kind)
{
    return timers_due(&self->worker->agenda, member_timer_id(self, kind));
}

#endif
